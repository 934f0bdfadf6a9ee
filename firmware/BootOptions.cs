namespace NanoUpsampler.Firmware
{
    /// <summary>All that the firmware starts from. A board has Pins.cs, Settings.cs and UserKernel.cs; a simulator may differ.</summary>
    internal sealed class BootOptions
    {
        public Pins Pins = new();

        public InstrumentState Compiled = InstrumentState.AsCompiled();

        /// <summary>Stands in, at boot, for a state that was saved. Null on a board.</summary>
        public InstrumentState Saved = null;

        /// <summary>Stands in for any stored calibration. Null on a board.</summary>
        public AdcCorrection Correction = null;
    }
}
