using System;
using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>Every way into every tuned path gives the plain path's bits and its count of clipped outputs.</summary>
    [TestClass]
    public class TunedPathTests
    {
        private const int Inputs = 24;
        private const byte Untouched = 0xA5;

        private delegate ushort[] Feed(Upsampler upsampler, ushort[] input);

        [TestMethod]
        public void TheSweepReachesEveryPath()
        {
            string reached = " " + nameof(PlainUpsampler) + " ";
            Sweep.Cases(sample =>
            {
                string path = sample.New().GetType().Name + " ";
                reached += reached.IndexOf(" " + path) < 0 ? path : "";
            });

            foreach (Type type in typeof(Upsampler).Assembly.GetTypes())
            {
                if (type.IsSubclassOf(typeof(Upsampler)) && !type.IsAbstract)
                {
                    Assert.Contains($" {type.Name} ", reached);
                }
            }
        }

        [TestMethod]
        [DataRow(5)]
        [DataRow(Inputs)]
        public void InBlocks(int size) => Compare((upsampler, input) => Case.Run(upsampler, input, size), fewestBits: 8);

        [TestMethod]
        public void ByPush() => Compare(Push, fewestBits: 8);

        [TestMethod]
        public void ByPushFrames() => Compare(PushFrames, fewestBits: 16);

        private static void Compare(Feed feed, int fewestBits) => Sweep.Cases(sample =>
        {
            if (sample.Scaling.OutBits >= fewestBits)
            {
                // The forms that use no table round in their own way, so they are held to their own blocks.
                ushort[] input = Codes.Rough(sample.Top, Inputs);
                Upsampler reference = sample.Table.Form == KernelForm.Table ? sample.NewPlain() : sample.New();
                Upsampler tuned = sample.New();

                Expect.Same(Case.Run(reference, input), feed(tuned, input), sample.Label);
                Assert.AreEqual(reference.Clipped, tuned.Clipped, sample.Label);
            }
        });

        private static ushort[] Push(Upsampler upsampler, ushort[] input)
        {
            int factor = upsampler.Factor;
            ushort[] output = new ushort[input.Length * factor];
            ushort[] pushed = Codes.Constant(Untouched, factor + 1);
            for (int index = 0; index < input.Length; index++)
            {
                upsampler.Push(input[index], pushed);
                Array.Copy(pushed, 0, output, index * factor, factor);
            }

            Assert.AreEqual((ushort)Untouched, pushed[factor]);
            return output;
        }

        private static ushort[] PushFrames(Upsampler upsampler, ushort[] input)
        {
            int factor = upsampler.Factor;
            ushort[] output = new ushort[input.Length * factor];
            ushort[] scratch = new ushort[factor];
            byte[] frames = new byte[(4 * factor) + 1];
            frames[4 * factor] = Untouched;
            int next = 0;
            int rightChannel = 0;
            foreach (ushort code in input)
            {
                upsampler.PushFrames(code, frames, scratch);
                for (int at = 0; at < 4 * factor; at += 4)
                {
                    output[next++] = (ushort)((frames[at] | (frames[at + 1] << 8)) ^ 0x8000);
                    rightChannel |= frames[at + 2] | frames[at + 3];
                }
            }

            Assert.AreEqual(0, rightChannel);
            Assert.AreEqual(Untouched, frames[4 * factor]);
            return output;
        }
    }
}
