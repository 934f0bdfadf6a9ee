using nanoFramework.TestFramework;
using NanoUpsampler.Firmware;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>What cannot work is refused with its reason.</summary>
    [TestClass]
    public class RefusalTests
    {
        private const int One = KernelTable.One;

        [TestMethod]
        public void OnlyAKernelThatCanBeBuiltSuits()
        {
            Assert.IsTrue(Kernels.Suits("halfband", 4));
            Assert.IsFalse(Kernels.Suits("halfband", 5) || Kernels.Suits("nonsense", 4));
            Assert.IsFalse(Kernels.Suits("hold", 0) || Kernels.Suits("hold", 65));
        }

        [TestMethod]
        [DataRow("from 1 to 64, not 0", 0, 1, One, 0)]
        [DataRow("from 1 to 64, not 65", 65, 1, One, 0)]
        [DataRow("no weights", 2, 0, One, 0)]
        [DataRow("33 taps", 2, 65, 1, 0)]
        [DataRow("delay", 2, 3, One, -1)]
        [DataRow("from 0 to 4, not 5", 2, 3, One, 5)]
        [DataRow("all zero", 2, 3, 0, 0)]
        [DataRow("could overflow", 1, 1, (16 * One) + 1, 0)]
        [DataRow("could overflow", 2, 33, -One, 0)]
        [DataRow("could overflow", 1, 2, int.MinValue, 0)]
        public void ABadTable(string reason, int factor, int length, int weight, int delayHalves)
        {
            int[] weights = new int[length];
            for (int index = 0; index < length; index++)
            {
                weights[index] = weight;
            }

            Expect.Refusal(reason, () => _ = new KernelTable("bad", factor, weights, delayHalves));
        }

        [TestMethod]
        [DataRow("input's bits must be from 8 to 16, not 7", 7, 8, 0, 1)]
        [DataRow("input's bits", 17, 8, 0, 1)]
        [DataRow("output's bits", 12, 7, 0, 1)]
        [DataRow("output's bits", 12, 17, 0, 1)]
        [DataRow("bias must be from 0 to 4095, not 4096", 12, 8, 4096, 1)]
        [DataRow("bias", 12, 8, -3, 1)]
        [DataRow("gain", 12, 8, 0, 0)]
        [DataRow("gain", 12, 8, 0, -2)]
        [DataRow("gain", 12, 8, 0, Scaling.MaxGain + 1)]
        public void ABadScaling(string reason, int inBits, int outBits, int bias, int gainPpm) =>
            Expect.Refusal(reason, () => _ = new Scaling(inBits, outBits, bias, gainPpm));

        [TestMethod]
        [DataRow("no kernel 'lagrange9'", "lagrange9", 2)]
        [DataRow("no kernel", "min-norm+comp", 2)]
        [DataRow("power of two", "halfband", 5)]
        [DataRow("factor", "hold", 0)]
        [DataRow("factor", "linear", 65)]
        public void ABadKernel(string reason, string name, int factor) => Expect.Refusal(reason, () => Kernels.Build(name, factor));

        [TestMethod]
        public void ABadFir()
        {
            Expect.Refusal("no weights", () => FirKernel.Build("fir", 2, new long[0], afterHold: true));
            Expect.Refusal("all zero", () => FirKernel.Build("fir", 2, new long[3], afterHold: false));
            Expect.Refusal("33 taps", () => FirKernel.Build("fir", 2, new long[64], afterHold: true));
            Expect.Refusal("could overflow", () => FirKernel.Build("fir", 2, new[] { long.MinValue }, afterHold: false));
            var tooLarge = new[] { 9 * FirKernel.One, 9 * FirKernel.One };
            Expect.Refusal("could overflow", () => FirKernel.Build("fir", 2, tooLarge, afterHold: true));
        }

        [TestMethod]
        [DataRow("hold", 8)]
        [DataRow("linear", 8)]
        [DataRow("min-norm", 16)]
        [DataRow("lagrange4", 8)]
        [DataRow("lagrange8", 16)]
        [DataRow("cic3-direct", 8)]
        [DataRow("farrow4", 16)]
        public void ABadBlockOrPush(string kernel, int outBits)
        {
            Upsampler upsampler = new Case(Kernels.Build(kernel, 2), new Scaling(12, outBits)).New();
            ushort[] codes = new ushort[4];

            // A path may check its first input in another way than later ones.
            for (int turn = 0; turn < 2; turn++)
            {
                Expect.Refusal("count", () => upsampler.Process(codes, -1, new ushort[8]));
                Expect.Refusal("count", () => upsampler.Process(codes, 5, new ushort[10]));
                Expect.Refusal("its own input", () => upsampler.Process(codes, 2, codes));
                Expect.Refusal("not -1", () => upsampler.Push(-1, codes));
                Expect.Refusal("not 4096", () => upsampler.Push(4096, codes));
                Expect.Refusal("room", () => upsampler.Push(0, new ushort[1]));
                upsampler.Push(2048, codes);
            }
        }

        [TestMethod]
        [DataRow(1, 500)]
        [DataRow(620, 500)]
        [DataRow(630, 750)]
        [DataRow(999, 1000)]
        [DataRow(4000, 1000)]
        public void ARateThatIsNotListedGetsTheNearestThatIs(int wantedHz, int nearestHz)
        {
            var limits = new RateLimits(inputMicroseconds: 500, new[] { 500, 750, 1000, 4000 });

            Assert.EndsWith($" is {nearestHz} Hz.", limits.Refusal(wantedHz));
            Assert.IsNull(limits.Refusal(nearestHz));
        }
    }
}
