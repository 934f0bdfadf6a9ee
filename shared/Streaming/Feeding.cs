namespace NanoUpsampler
{
    /// <summary>How an upsampler will mostly be used. That decides which path suits it, and never changes its bits.</summary>
    internal enum Feeding
    {
        Blocks,

        /// <summary>One input at a time: no memory goes to what only speeds up blocks.</summary>
        Inputs,

        /// <summary>One output at a time: the upsampler is a <see cref="SteppedUpsampler"/>.</summary>
        Outputs,
    }
}
