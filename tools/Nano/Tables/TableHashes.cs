using System;

namespace NanoUpsampler.Tables
{
    /// <summary>Builds every kernel at every factor, and prints a line for each with a hash of its weights.</summary>
    internal static class TableHashes
    {
        private static void Main()
        {
            foreach (string name in Kernels.Names())
            {
                for (int factor = 1; factor <= KernelTable.MaxFactor; factor++)
                {
                    if (Kernels.Suits(name, factor))
                    {
                        KernelTable table = Kernels.Build(name, factor);
                        Console.WriteLine($"{name} at {factor}: {table.Length} weights, delay {table.DelayHalves}/2, hash {Hash(table)}");
                    }
                }
            }
        }

        // The multiplier is odd, so a change in any one weight changes the hash.
        private static long Hash(KernelTable table)
        {
            long hash = 0;
            for (int index = 0; index < table.Length; index++)
            {
                hash = (hash * 6364136223846793005) + table[index];
            }

            return hash & long.MaxValue;
        }
    }
}
