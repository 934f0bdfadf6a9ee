using NanoUpsampler.Files;

namespace NanoUpsampler.Board.Running;

/// <summary>Volts for a CSV file, in tenths of a millivolt about a level from which 16 bits reach any that a pin may have.</summary>
internal static class PinVolts
{
    public static VoltScale Scale { get; } = new(ConvertersFile.MostVolts / 2, 1e-4);

    public static short Sample(double volts) => short.CreateSaturating(Math.Round((volts - Scale.OffsetVolts) / Scale.VoltsPerUnit));
}
