using System;

namespace NanoUpsampler.Bench
{
    /// <summary>Times the tuned paths, the baseline and the floor on nanoCLR. Each line is a case, then nanoseconds for 1,000 outputs.</summary>
    internal static class Program
    {
        private const int Block = 256;
        private const int Rounds = 60;
        private const int OutputsTimed = 8192;
        private const int Amplitude = 2047 * 70 / 100;

        private static readonly ushort[] Output = new ushort[Block * 32];

        private delegate void Work(ushort[] input);

        private static void Main()
        {
            ushort[] tone = new ushort[Block];
            ushort[] noise = new ushort[Block];
            int seed = 1;
            for (int index = 0; index < Block; index++)
            {
                // Thirteen whole cycles, so that blocks join.
                int angle = 26 * index % (2 * Block);
                tone[index] = (ushort)(2048 + (int)FixedPoint.Multiply(FixedPoint.Cosine(angle > Block ? (2 * Block) - angle : angle, Block), Amplitude));
                seed = (seed * 1103515245) + 12345;
                noise[index] = (ushort)((seed >> 16) & 4095);
            }

            foreach (string kernel in new[] { "hold", "linear", "min-norm", "parabola", "sinc-lobe", "sine-lobe", "lagrange4" })
            {
                Race(kernel, "factor 8", 8, new Scaling(12, 8, Scaling.MidBias), tone);
                Race(kernel, "factor 5", 5, new Scaling(12, 8, Scaling.MidBias), tone);
                Race(kernel, "factor 32", 32, new Scaling(12, 8, Scaling.MidBias), tone);
                Race(kernel, "16 bits", 8, new Scaling(12, 16, Scaling.MidBias), tone);
                Race(kernel, "bias auto", 8, new Scaling(12, 8), tone);
                Race(kernel, "clipping", 8, new Scaling(12, 8, Scaling.MidBias), noise);
            }
        }

        // They take turns and each keeps its best time, so that a busy machine treats them alike.
        private static void Race(string kernel, string variation, int factor, Scaling scaling, ushort[] input)
        {
            KernelTable table = Kernels.Build(kernel, factor);
            var tuned = Upsampler.Create(table, scaling);
            var baseline = new Baseline(table, scaling.OutBits);
            Work[] racers = { block => tuned.Process(block, Block, Output), block => baseline.Process(block, Block, Output), _ => Floor(Block * factor) };
            long[] best = { long.MaxValue, long.MaxValue, long.MaxValue };
            int blocks = OutputsTimed / (Block * factor);
            for (int round = 0; round < Rounds; round++)
            {
                for (int racer = 0; racer < racers.Length; racer++)
                {
                    long start = DateTime.UtcNow.Ticks;
                    for (int block = 0; block < blocks; block++)
                    {
                        racers[racer](input);
                    }

                    long time = (DateTime.UtcNow.Ticks - start) * 100 * 1000 / (blocks * Block * factor);
                    best[racer] = time < best[racer] ? time : best[racer];
                }
            }

            Console.WriteLine($"{kernel},{variation},{best[0]},{best[1]},{best[2]}");
        }

        // What it costs only to store each output: a constant, unrolled.
        private static void Floor(int outputs)
        {
            ushort[] output = Output;
            for (int at = 0; at < outputs; at += 8)
            {
                output[at] = 1;
                output[at + 1] = 1;
                output[at + 2] = 1;
                output[at + 3] = 1;
                output[at + 4] = 1;
                output[at + 5] = 1;
                output[at + 6] = 1;
                output[at + 7] = 1;
            }
        }
    }
}
