using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Recordings;
using NanoUpsampler.Link.Watching;

namespace NanoUpsampler.Cli.Device;

internal static class WatchVerb
{
    private const string StreamEnded =
        "The board ended its stream. A press of the BOOT button, a reset or a long stall of its I2S output does that; watch again.";

    public static Command Create(DeviceOptions device)
    {
        var seconds = CommonOptions.Number("--seconds", "S", "How long to watch, by the board's clock [default: until Ctrl-C]", 1e-3, 1e9);
        var path = new Option<string?>("-o") { HelpName = "FILE", Description = "Save what is seen, for 'upsampler run' to replay" };
        var command = new ExampleCommand(
            "watch",
            "Follows the running board, and checks every output against the desktop's. It stops at the first wrong one. "
                + "The output pauses once, at the start.",
            "device --port /dev/ttyUSB1 watch",
            "device --port tcp:127.0.0.1:5025 watch --seconds 60 -o minute.txt --json")
        { seconds, path };
        command.SetAction(parsed =>
        {
            using AtomicFile? file = parsed.GetValue(path) is string name ? AtomicFile.Create(name) : null;
            using ScpiClient scpi = device.Connect(parsed);
            var watcher = Watcher.Start(new RemoteBoard(scpi));
            file?.KeepIfInterrupted();
            file?.WriteText(WatchFile.FirstLine(scpi.Identity, watcher.Setup) + "\n");
            var (cutShort, holdsBlocks) = Follow(device.Terminal, watcher, parsed.GetValue(seconds) ?? double.PositiveInfinity, file);
            string? notSaved = holdsBlocks ? FailureOf(() => file?.Commit()) : null;
            WarnOfRepeats(device.Terminal, watcher.Tally);
            Show(device, parsed, watcher, cutShort, holdsBlocks && notSaved is null ? file?.Path : null);
            foreach (string failure in new[] { cutShort, notSaved }.OfType<string>())
            {
                device.Terminal.Error.WriteLine($"upsampler: {failure}");
            }

            return watcher.Tally.FirstWrong is not null || watcher.Tally.Late > 0 ? ExitCode.CheckFailed
                : (cutShort ?? notSaved) is not null ? ExitCode.BadInput
                : watcher.Tally.Passed ? ExitCode.Done
                : ExitCode.CheckFailed;
        });
        return command;
    }

    public static string Gaps(long count) => count == 1 ? "1 gap" : $"{count} gaps";

    public static void WarnOfRepeats(Terminal terminal, WatchTally? tally)
    {
        if (tally is { Repeats: > 0 and var repeats })
        {
            terminal.Warn($"{(repeats == 1 ? "1 block" : $"{repeats} blocks")} of readings came twice. Each is taken only once.");
        }
    }

    /// <returns>Why the watch could not go on, or null if it ended as it should; and whether the file has a whole block.</returns>
    private static (string? CutShort, bool HoldsBlocks) Follow(Terminal terminal, Watcher watcher, double seconds, AtomicFile? file)
    {
        bool holdsBlocks = false;
        using var status = Progress.Start(terminal, "Watching", total: 0);
        string? cutShort = FailureOf(() =>
        {
            while (SecondsSeen(watcher) < seconds && watcher.Tally.FirstWrong is null)
            {
                WatchedBlock block = watcher.Next() ?? throw new LinkException(StreamEnded);
                if (block.AdcCodes.Length > 0)
                {
                    file?.WriteText(block.Line + "\n");
                    holdsBlocks = true;
                }

                status.Show(() => $"{SecondsSeen(watcher):0} s: {watcher.Tally.OutputsChecked} checked, {Counts(watcher.Tally)}");
            }

            // Every block has been judged, so this has no say in the verdict.
            if (FailureOf(() => watcher.Suspend()) is string failure)
            {
                terminal.Warn($"the watch was complete, but then the link failed. {failure}");
            }
        });
        return (cutShort, holdsBlocks);
    }

    /// <returns>What went wrong with the link or the disk, or null.</returns>
    private static string? FailureOf(Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException)
        {
            // Ctrl-C is the usual way to end.
        }
        catch (Exception failure) when (failure is LinkException or InputException)
        {
            return failure.Message;
        }

        return null;
    }

    private static double SecondsSeen(Watcher watcher) => (double)watcher.Tally.Outputs / watcher.Settings.Factor / watcher.Settings.RateHz;

    private static string Counts(WatchTally tally) => $"{Gaps(tally.Gaps)}, {tally.Late} late, {tally.Clipped} clipped";

    private static void Show(DeviceOptions device, ParseResult parsed, Watcher watcher, string? cutShort, string? file)
    {
        WatchTally tally = watcher.Tally;
        string[] faults = cutShort is null ? [.. tally.Faults] : [.. tally.Faults, "The watch was cut short."];
        var json = new
        {
            Passed = faults.Length == 0,
            faults,
            tally.FirstWrong,
            tally.Inputs,
            tally.OutputsChecked,
            tally.OutputsUnchecked,
            tally.Gaps,
            tally.Repeats,
            tally.Late,
            tally.Clipped,
            Seconds = SecondsSeen(watcher),
            watcher.Settings.Kernel,
            watcher.Settings.Factor,
            watcher.Settings.RateHz,
            file,
        };
        device.Print(parsed, json, text =>
        {
            string ofAll = tally.OutputsUnchecked > 0 ? $" of {tally.Outputs}" : "";
            text.WriteLine($"Played   {watcher.Settings}{(watcher.Setup.Correction is null ? "" : ", calibrated")}");
            text.WriteLine($"Watched  {tally.Inputs} inputs in {SecondsSeen(watcher):0.0} s; {Counts(tally)}");
            text.WriteLine($"Checked  {tally.OutputsChecked}{ofAll} outputs");
            if (file is not null)
            {
                text.WriteLine($"Saved    {file}");
            }

            text.WriteLine(faults.Length > 0 ? $"FAILED   {string.Join($"{text.NewLine}         ", faults)}"
                : tally.OutputsUnchecked > 0 ? "PASSED   Every output that was checked is the desktop's. The others fell in gaps."
                : "PASSED   Every output is the desktop's.");
        });
    }
}
