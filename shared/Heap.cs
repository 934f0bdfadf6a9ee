namespace NanoUpsampler
{
    /// <summary>
    /// On nanoCLR each call needs one free block for its locals, of 12 bytes each. If only smaller holes are left, the call throws,
    /// however much is free. Making an array is the one thing that compacts the heap when it has to.
    /// </summary>
    internal static class Heap
    {
        // The unrolled passes have the most locals, and need about 900 bytes. The rest is for their callers.
        private const int RoomBytes = 2048;

        /// <summary>Leaves a block that the next collection frees, for the calls that follow.</summary>
        public static void MakeRoom() => _ = new byte[RoomBytes];
    }
}
