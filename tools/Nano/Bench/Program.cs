using System;

namespace NanoUpsampler.Bench
{
    /// <summary>
    /// Times the tuned paths and their baselines on nanoCLR. Each line is a case, then nanoseconds for 1,000 outputs: ours,
    /// the polyphase loop's, the floor's and, for a kernel of two taps, the two-tap loop's.
    /// </summary>
    internal static class Program
    {
        private const int Block = 256;
        private const int Rounds = 60;
        private const int OutputsTimed = 8192;
        private const int Amplitude = 2047 * 70 / 100;
        private const int NanosecondsPerTick = 100;

        private static readonly ushort[] Output = new ushort[Block * 32];

        private delegate void Work(ushort[] input, int count, ushort[] output);

        private static void Main()
        {
            ushort[] tone = new ushort[Block];
            ushort[] noise = new ushort[Block];
            int seed = 1;
            for (int index = 0; index < Block; index++)
            {
                // Thirteen whole cycles, so that blocks join.
                int angle = 26 * index % (2 * Block);
                long cosine = FixedPoint.Cosine(angle > Block ? (2 * Block) - angle : angle, Block);
                tone[index] = (ushort)(2048 + (int)FixedPoint.Multiply(cosine, Amplitude));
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

        private static void Race(string kernel, string variation, int factor, Scaling scaling, ushort[] input)
        {
            KernelTable table = Kernels.Build(kernel, factor);
            var tuned = Upsampler.Create(table, scaling);
            Work[] racers = new Work[table.Taps == 2 ? 4 : 3];
            racers[0] = (codes, count, output) => tuned.Process(codes, count, output);
            racers[1] = Checked(new PolyphaseLoop(table, scaling.OutBits).Process, table, scaling.OutBits, input);
            racers[2] = (_, count, output) => Floor(count * factor, output);
            if (table.Taps == 2)
            {
                racers[3] = Checked(new TwoTapLoop(table, scaling.OutBits).Process, table, scaling.OutBits, input);
            }

            // They take turns and each keeps its best time, so that a busy machine treats them alike.
            long[] best = new long[racers.Length];
            for (int round = 0; round < Rounds; round++)
            {
                for (int racer = 0; racer < racers.Length; racer++)
                {
                    long time = Time(racers[racer], input, factor);
                    best[racer] = round == 0 || time < best[racer] ? time : best[racer];
                }
            }

            string line = $"{kernel},{variation}";
            foreach (long time in best)
            {
                line += $",{time}";
            }

            Console.WriteLine(line);
        }

        private static long Time(Work racer, ushort[] input, int factor)
        {
            int blocks = OutputsTimed / (Block * factor);
            long start = DateTime.UtcNow.Ticks;
            for (int block = 0; block < blocks; block++)
            {
                racer(input, Block, Output);
            }

            return (DateTime.UtcNow.Ticks - start) * NanosecondsPerTick * 1000 / (blocks * Block * factor);
        }

        // A baseline must do the same job: once its history is full, every output is ours to one part in 256.
        private static Work Checked(Work baseline, KernelTable table, int outBits, ushort[] input)
        {
            ushort[] ours = new ushort[Block * table.Factor];
            Upsampler.Create(table, new Scaling(12, outBits, Scaling.MidBias)).Process(input, Block, ours);
            baseline(input, Block, Output);
            int tolerance = 1 << (outBits - 8);
            for (int index = table.Taps * table.Factor; index < ours.Length; index++)
            {
                if (Output[index] > ours[index] + tolerance || Output[index] < ours[index] - tolerance)
                {
                    throw new InvalidOperationException($"A baseline gives {Output[index]} where ours gives {ours[index]}.");
                }
            }

            return baseline;
        }

        // What it costs only to store each output: a constant, unrolled.
        private static void Floor(int outputs, ushort[] output)
        {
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
