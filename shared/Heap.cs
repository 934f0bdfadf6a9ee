using System;

namespace NanoUpsampler
{
    /// <summary>
    /// On nanoCLR an object needs one free block for its fields, and a call one for its locals, at 12 bytes each. If only smaller holes
    /// are left, it fails however much is free, and not always with an exception. Only making an array compacts the heap and tries again.
    /// </summary>
    internal static class Heap
    {
        // The unrolled passes have the most locals, and need about 900 bytes. The rest is for their callers.
        private const int RoomBytes = 2048;

        /// <summary>Leaves a block that the next collection frees, for what follows.</summary>
        public static void MakeRoom() => _ = new byte[RoomBytes];

        /// <summary>Refuses at once, since work that has nearly enough memory would fail at some heap sizes and not at others.</summary>
        public static void Require(int kibibytes)
        {
            try
            {
                _ = new byte[kibibytes * 1024];
            }
            catch (OutOfMemoryException)
            {
                throw new RefusedException($"Less than {kibibytes} KiB of memory is free.");
            }
        }
    }
}
