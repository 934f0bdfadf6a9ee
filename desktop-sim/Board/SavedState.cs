using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board;

/// <summary>Asks the firmware what a drive holds, by booting from it. A boot writes nothing.</summary>
internal sealed class SavedState : Bench
{
    private int _factor;

    /// <summary>The saved factor, or the compiled one if no saved state can be used.</summary>
    public static int FactorOn(Drive drive)
    {
        var saved = new SavedState();
        VirtualBoard.Run(new Chip(BoardModel.Ideal, saved) { Drive = drive });
        return saved._factor;
    }

    public override double InputVolts(long nanoseconds) => 0;

    public override void OnRunning(Chip chip)
    {
        _factor = chip.Status.Factor;
        chip.PowerOff();
    }
}
