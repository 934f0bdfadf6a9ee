using NanoUpsampler.Esp32;
using PowerOnState = NanoUpsampler.Firmware.PowerOnState;

namespace NanoUpsampler.Board;

/// <summary>Reads what a drive holds, with the firmware's own code.</summary>
internal sealed class SavedState : Bench
{
    /// <returns>Null if there is none that can be read. The firmware says why when it boots.</returns>
    public static InstrumentState? On(Drive drive)
    {
        InstrumentState? saved = null;
        try
        {
            new Chip(BoardModel.Ideal, new SavedState()) { Drive = drive }.Run(() => saved =
                PowerOnState.OpenRecord((_, _) => { }).Load() is { } file ? InstrumentState.FromWords(file.Version, file.Words) : null);
        }
        catch (RefusedException)
        {
            return null;
        }

        return saved;
    }

    public override double InputVolts(long nanoseconds) => 0;
}
