namespace NanoUpsampler.Firmware
{
    /// <returns>True if the loop must pause.</returns>
    internal delegate bool BackgroundStep();

    /// <summary>Work that a sampling loop does between its outputs, in steps that are short and allocate nothing.</summary>
    internal sealed class Background
    {
        /// <summary>The next step. The work sets it as it goes, which is cheaper than to look at a state.</summary>
        public BackgroundStep Step;

        /// <summary>It has something in hand, and is worth more steps.</summary>
        public bool IsBusy;

        /// <summary>
        /// The loop has had time to spare since the last step. Busy work waits for that, so it slows down when the loop is hard
        /// pressed, and its steps never add up to a late output.
        /// </summary>
        public bool IsRested = true;

        /// <summary>Every rate leaves room for this.</summary>
        public int LongestStepMicroseconds;
    }
}
