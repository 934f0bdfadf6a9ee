using NanoUpsampler.Files;
using NanoUpsampler.Link.Recordings;

namespace NanoUpsampler.Cli.Device;

/// <summary>What <c>inspect</c> says of a recording.</summary>
internal static class RecordingSummary
{
    public static int Write(Terminal terminal, Recording recording, bool asJson)
    {
        Replay.WarnOfFile(terminal, recording);
        var settings = recording.Settings;
        string format = $"a board's recording, from {recording.Identity}";
        ChannelSummary[] channels = recording.Watched is null
            ? [Summarize("ADC", recording.AdcCodes), Summarize("DAC", recording.DacCodes)]
            : [Summarize("ADC", recording.AdcCodes)];
        double seconds = recording.AdcCodes.Count / (double)settings.RateHz;
        if (asJson)
        {
            terminal.WriteJson(new
            {
                channels,
                settings.RateHz,
                seconds,
                format,
                Units = "codes",
                settings.Kernel,
                settings.Factor,
                Bias = settings.BiasText,
                Gain = settings.GainText,
                Output = settings.OutputText,
                settings.Median,
                recording.Late,
                Calibrated = recording.Correction is not null,
            });
            return ExitCode.Done;
        }

        terminal.Out.WriteLine($"Format   {format}");
        terminal.Out.WriteLine($"Played   {settings}; {seconds:G6} s in all");
        terminal.Out.WriteLine($"ADC      {(recording.Correction is null ? "not calibrated" : "calibrated; these are its raw codes")}");
        terminal.Out.WriteLine($"Late     {recording.Late} outputs");
        terminal.Out.WriteLine("Units    codes; 'upsampler run' replays them");
        terminal.Out.WriteLine();
        TextTable.Write(terminal.Out, ["Channel", "Samples", "First", "Last", "Min", "Max"], channels.Select(Row));
        return ExitCode.Done;
    }

    private static string[] Row(ChannelSummary channel) =>
        [channel.Name, $"{channel.Samples}", $"{channel.First}", $"{channel.Last}", $"{channel.Min}", $"{channel.Max}"];

    // In one pass, since the codes of a saved stream come from its file.
    private static ChannelSummary Summarize(string name, IReadOnlyCollection<int> codes)
    {
        var (first, last, min, max) = ((int?)null, 0, int.MaxValue, int.MinValue);
        foreach (int code in codes)
        {
            (first, last, min, max) = (first ?? code, code, Math.Min(min, code), Math.Max(max, code));
        }

        return new(name, codes.Count, first ?? 0, last, min, max);
    }
}
