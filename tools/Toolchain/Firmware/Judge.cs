using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>What a transcript was found to hold.</summary>
internal sealed record Tally(int Scenes, int DacCodes, int I2sFrames, long Clipped, int Replies);

/// <summary>Holds the scripted drivers' transcript to the script: each reply, and each scene's codes and beats.</summary>
internal static class Judge
{
    public const string LastLine = "@end";

    private const int LinesShownOnFailure = 12;

    /// <exception cref="CheckFailedException">Something is wrong or missing.</exception>
    public static Tally Transcript(IReadOnlyList<string> lines, IReadOnlyList<Cue> cues)
    {
        int[] cueLines =
            [.. lines.Index().Where(line => line.Item.StartsWith("@cue ", StringComparison.Ordinal)).Select(line => line.Index)];
        if (cueLines.Length != cues.Count || lines[^1] != LastLine)
        {
            string summary = $"The firmware came to {cueLines.Length} of {cues.Count} cues, and not to the end. Its last lines:";
            throw new CheckFailedException(summary, lines.TakeLast(LinesShownOnFailure));
        }

        if (!lines.Contains("Self-test passed."))
        {
            throw new CheckFailedException("The firmware did not pass its self-test:", lines.Take(LinesShownOnFailure));
        }

        var tally = new Tally(0, 0, 0, 0, 0);
        string[] all = [.. lines];
        foreach (var (index, cue) in cues.Index())
        {
            int at = cueLines[index];
            CheckReply(cue, all[at..(index + 1 < cues.Count ? cueLines[index + 1] : ^0)]);
            tally = tally with { Replies = tally.Replies + (cue.Reply is null ? 0 : 1) };
            if (cue.Scene is Scene scene)
            {
                int pause = Array.IndexOf(all, "@pause", at);
                tally = CheckScene(scene, all[Array.LastIndexOf(all, "@run", at)..(pause < 0 ? ^0 : pause)], tally);
            }
        }

        return tally;
    }

    private static void CheckReply(Cue cue, string[] lines)
    {
        const string Mark = "@reply ";
        string[] replies = [.. lines.Where(line => line.StartsWith(Mark, StringComparison.Ordinal)).Select(line => line[Mark.Length..])];
        if (cue.Reply is null ? replies.Length > 0 : replies is not [string reply] || !Regex.IsMatch(reply, $"^(?:{cue.Reply})$"))
        {
            throw new CheckFailedException($"The reply to '{cue.Text}' should be {cue.Reply ?? "nothing"}, but is:", replies);
        }
    }

    private static Tally CheckScene(Scene scene, string[] lines, Tally tally)
    {
        Sample[] readings = [.. Samples(lines, "@adc ").Chunk(scene.Median).Select(MedianOf)];
        Sample[] outputs = Samples(lines, scene.UsesI2s ? "@i2s " : "@dac ");

        // When the loop pauses, the last input has not been played, and the one before it may have been in part.
        if (readings.Length < Scene.Inputs || outputs.Length < (readings.Length - 2) * scene.Factor)
        {
            throw Fault(scene, $"is short: {readings.Length} inputs and {outputs.Length} outputs");
        }

        // I2S reads its first input ahead of the first beat.
        int beatsBeforeStall = CheckBeats(scene, scene.UsesI2s ? readings[1..] : outputs);
        Upsampler upsampler = scene.NewUpsampler();
        ushort[] codes = new ushort[readings.Length * scene.Factor];
        var inputs = readings.Select(reading => (ushort)(scene.IsCalibrated ? Scene.Correction.Apply(reading.Value) : reading.Value));
        upsampler.Process([.. inputs], readings.Length, codes);
        List<int> expected = [.. codes.Select(code => scene.UsesI2s ? code ^ 0x8000 : code)];
        if (scene.UsesI2s && scene.MissedBeats > 0)
        {
            // The DAC waits out a stall, but I2S fills it with the level that is next to play.
            int gap = beatsBeforeStall * scene.Factor;
            expected.InsertRange(gap, Enumerable.Repeat(expected[gap], scene.MissedOutputs));
        }

        int same = outputs.Zip(expected).TakeWhile(pair => pair.First.Value == pair.Second).Count();
        if (same < outputs.Length)
        {
            string wanted = same < expected.Count ? $"{expected[same]}" : "none";
            throw Fault(scene, $"gave {outputs[same].Value} for output {same}, where the desktop gives {wanted}");
        }

        tally = tally with { Scenes = tally.Scenes + 1, Clipped = tally.Clipped + upsampler.Clipped };
        return scene.UsesI2s ? tally with { I2sFrames = tally.I2sFrames + same } : tally with { DacCodes = tally.DacCodes + same };
    }

    /// <summary>Each event must come early in a beat of its own, on a grid that does not drift. Only a stall leaves beats out.</summary>
    /// <returns>The number of events before the first gap.</returns>
    private static int CheckBeats(Scene scene, Sample[] events)
    {
        const long Beat = 1_000_000;
        long[] ticks = [.. events.Select(found => found.Microseconds * scene.BeatsPerSecond)];
        long[] steps = [.. ticks.Zip(ticks.Skip(1), (earlier, later) => (later / Beat) - (earlier / Beat))];
        int missed = (int)steps.Sum() - steps.Length;
        return ticks.Any(tick => tick % Beat > Beat / 4) ? throw Fault(scene, "is off the beat")
            : steps.Any(step => step < 1) ? throw Fault(scene, "has a burst")
            : missed != scene.MissedBeats ? throw Fault(scene, $"missed {missed} beats, not {scene.MissedBeats}")
            : steps.TakeWhile(step => step == 1).Count() + 1;
    }

    // By sorting, which is not how the firmware finds it.
    private static Sample MedianOf(Sample[] readings) =>
        readings[0] with { Value = readings.Select(reading => reading.Value).Order().ElementAt(readings.Length / 2) };

    private static Sample[] Samples(string[] lines, string mark) =>
    [
        .. lines.Where(line => line.StartsWith(mark, StringComparison.Ordinal)).Select(line => line.Split(' '))
            .Select(words => new Sample(
                long.Parse(words[1], CultureInfo.InvariantCulture), int.Parse(words[2], CultureInfo.InvariantCulture))),
    ];

    private static CheckFailedException Fault(Scene scene, string what) => new($"The firmware, playing {scene.Settings}, {what}.");

    private readonly record struct Sample(long Microseconds, int Value);
}
