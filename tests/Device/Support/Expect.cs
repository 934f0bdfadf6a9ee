using System;
using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>Assertions that build their message only when they fail, since text is slow on the interpreter.</summary>
    internal static class Expect
    {
        public static void Same(ushort[] expected, ushort[] actual, string label)
        {
            Assert.AreEqual(expected.Length, actual.Length, label);
            for (int index = 0; index < expected.Length; index++)
            {
                if (expected[index] != actual[index])
                {
                    Assert.AreEqual(expected[index], actual[index], $"{label}: output {index}");
                }
            }
        }

        public static void Near(double expected, double actual, double tolerance, string label)
        {
            bool near = actual - expected <= tolerance && expected - actual <= tolerance;
            if (!near)
            {
                Assert.IsTrue(near, $"{label}: {actual} is not within {tolerance} of {expected}");
            }
        }

        /// <summary>The integer contract: each output is the exact value, saturated, within 0.6 code at 8 bits and 1 code above.</summary>
        public static void Contract(double[] exact, ushort[] actual, int outBits, string label)
        {
            int top = (1 << outBits) - 1;
            double tolerance = Tolerance(outBits);
            Assert.AreEqual(exact.Length, actual.Length, label);
            for (int index = 0; index < exact.Length; index++)
            {
                Near(exact[index] < 0 ? 0 : exact[index] > top ? top : exact[index], actual[index], tolerance, label);
            }
        }

        public static double Tolerance(int outBits) => outBits == 8 ? 0.6 : 1;

        /// <summary>The action is refused, for a reason that has these words in it.</summary>
        public static void Refusal(string words, Action action)
        {
            string reason = "Nothing was refused.";
            try
            {
                action();
            }
            catch (RefusedException refusal)
            {
                reason = refusal.Message;
            }

            Assert.Contains(words, reason);
        }
    }
}
