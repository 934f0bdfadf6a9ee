using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board.Running;

/// <summary>What the firmware makes of its boot rate on the virtual esp32 board. Every rate that a command quotes is from here.</summary>
/// <param name="HighestHz">0 if no rate works.</param>
/// <param name="NearestHz">The rate that it plays.</param>
/// <param name="Refusal">Why it cannot hold the rate, in its own words; null if it can.</param>
internal sealed record RateEstimate(int HighestHz, int NearestHz, string? Refusal)
{
    public static RateEstimate For(BootOptions options)
    {
        try
        {
            FirmwareStatus status = Playback.Run(BoardModel.Esp32, options, () => 0, new Bystander()).Status;
            return new(status.HighestRateHz, status.RateHz, status.BootRefusal);
        }
        catch (RefusedException refusal)
        {
            return new(0, 0, refusal.Message);
        }
    }

    private sealed class Bystander : ICodeListener
    {
        public void OnStart(FirmwareStatus status)
        {
        }

        public void OnInput(int adcCode, long nanoseconds)
        {
        }

        public bool OnOutput(int code, long nanoseconds) => false;
    }
}
