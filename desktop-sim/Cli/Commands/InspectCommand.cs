using System.CommandLine;
using NanoUpsampler.Cli.Device;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link.Recordings;

namespace NanoUpsampler.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "inspect",
            "Says how a file was understood: its channels, time, units and rate, and what was skipped.",
            "inspect scope.csv",
            "inspect speech.wav --json",
            "inspect samples.txt --file-rate 8000");
        var input = new InputOptions(command).WithRateAlias();
        var json = CommonOptions.Json();
        command.Options.Add(json);
        command.SetAction(parsed =>
        {
            if (input.Path(parsed) is string path && RecordingFile.ReadIfOne(path) is Recording recording)
            {
                return RecordingSummary.Write(terminal, recording, parsed.GetValue(json));
            }

            using SignalFile file = input.Open(parsed, terminal);
            IReadOnlyList<ChannelSummary> channels;
            using (var progress = Progress.Start(terminal, "Reading", file.Frames))
            {
                channels = file.Summarize(progress.Advance);
            }

            if (parsed.GetValue(json))
            {
                WriteJson(terminal, file, channels);
            }
            else
            {
                WriteText(terminal.Out, file, channels);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void WriteJson(Terminal terminal, SignalFile file, IReadOnlyList<ChannelSummary> channels) => terminal.WriteJson(new
    {
        channels,
        file.RateHz,
        RateNote = file.Interpretation.Rate,
        Seconds = file.Frames / file.RateHz,
        file.IsVolts,
        file.Interpretation.Format,
        file.Interpretation.Time,
        file.Interpretation.Units,
        file.Interpretation.Skipped,
        file.Warnings,
    });

    private static void WriteText(TextWriter text, SignalFile file, IReadOnlyList<ChannelSummary> channels)
    {
        Interpretation found = file.Interpretation;
        text.WriteLine($"Format   {found.Format}");
        text.WriteLine($"Time     {found.Time}");
        text.WriteLine(file.RateHz is double rateHz ? $"Rate     {rateHz:0.######} Hz, {found.Rate}; {file.Frames / rateHz:G6} s in all" : $"Rate     none: {found.Rate}");
        text.WriteLine($"Units    {found.Units}");
        text.WriteLine($"Skipped  {string.Join($"{text.NewLine}         ", found.Skipped.DefaultIfEmpty("nothing"))}");
        text.WriteLine();
        TextTable.Write(
            text,
            ["#", "Channel", "Samples", "First", "Last", "Min", "Max"],
            channels.Select((channel, index) => new[]
            {
                $"{index + 1}", channel.Name, $"{channel.Samples}", $"{channel.First:G7}", $"{channel.Last:G7}", $"{channel.Min:G7}", $"{channel.Max:G7}",
            }));
    }
}
