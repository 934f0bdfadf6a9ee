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

            Action<Terminal, SignalFile, IReadOnlyList<ChannelSummary>> write = parsed.GetValue(json) ? WriteJson : WriteText;
            write(terminal, file, channels);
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

    private static void WriteText(Terminal terminal, SignalFile file, IReadOnlyList<ChannelSummary> channels)
    {
        var (text, found) = (terminal.Out, file.Interpretation);
        text.WriteLine($"Format   {found.Format}");
        text.WriteLine($"Time     {found.Time}");
        text.WriteLine(file.RateHz is null ? $"Rate     none: {found.Rate}"
            : $"Rate     {file.RateHz:0.######} Hz, {found.Rate}; {file.Frames / file.RateHz:G6} s in all");
        text.WriteLine($"Units    {found.Units}");
        text.WriteLine($"Skipped  {string.Join($"{text.NewLine}         ", found.Skipped.DefaultIfEmpty("nothing"))}");
        text.WriteLine();
        static string[] Row(ChannelSummary each, int index) =>
            [$"{index + 1}", each.Name, $"{each.Samples}", $"{each.First:G7}", $"{each.Last:G7}", $"{each.Min:G7}", $"{each.Max:G7}"];
        TextTable.Write(text, ["#", "Channel", "Samples", "First", "Last", "Min", "Max"], channels.Select(Row));
    }
}
