using System;
using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>What the kernels take for granted of the runtime. If one of these fails, look no further in the DSP.</summary>
    [TestClass]
    public class RuntimeTests
    {
        [TestMethod]
        [DataRow(7, 1, 3)]
        [DataRow(-7, 1, -4)]
        [DataRow(-1, 31, -1)]
        public void ShiftRoundsDown(int value, int bits, int expected)
        {
            Assert.AreEqual(expected, value >> bits);
            Assert.AreEqual((long)expected, ((long)value << 32) >> (bits + 32));
        }

        [TestMethod]
        [DataRow(7, 2, 3, 1)]
        [DataRow(-7, 2, -3, -1)]
        [DataRow(7, -2, -3, 1)]
        public void DivisionRoundsTowardsZero(int dividend, int divisor, int quotient, int remainder)
        {
            Assert.AreEqual(quotient, dividend / divisor);
            Assert.AreEqual(remainder, dividend % divisor);
        }

        [TestMethod]
        [DataRow(int.MaxValue)]
        public void IntsWrapAndLongsKeepEveryBit(int top)
        {
            Assert.AreEqual(int.MinValue, top + 1);
            Assert.AreEqual((1L << 62) - (1L << 32) + 1, (long)top * top);
        }

        [TestMethod]
        public void AWritePastTheEndThrows()
        {
            ushort[] codes = new ushort[2];

            Assert.ThrowsException(typeof(IndexOutOfRangeException), () => codes[codes.Length] = 1);
        }
    }
}
