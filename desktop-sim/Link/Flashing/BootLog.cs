using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What a board prints on its USB port as it starts.</summary>
/// <param name="Lines">From the firmware's first line on; all of them, if the chip never got so far, or crashed on the way.</param>
internal sealed partial record BootLog(IReadOnlyList<string> Lines)
{
    private const string SelfTestPassed = "Self-test passed.";
    private const string RuntimeExit = "Done.";
    private const string CrashAdvice = "Try another cable or USB port for more power, or another version with --runtime.";

    // The chip's loader speaks at 115,200 baud, which at the runtime's rate comes as noise with no line end of its own.
    // Less than this can be the glitch of a pin that changes hands, as when the console moves to USB.
    private const int LeastNoiseBytes = 16;
    private const string Noise = "(noise, as from the chip's loader at another baud rate)";

    private const int MostLines = 1000;

    // How long a board must play on, without a word, after it has printed its settings.
    private static readonly TimeSpan WatchTime = TimeSpan.FromSeconds(3);

    /// <summary>What went wrong and what to do; null if the firmware passed its self-test, printed its settings and played on.</summary>
    public string? Fault =>
        Has("Self-test FAILED") ? "The self-test failed: this runtime computes differently. Try another version with --runtime."
        : Has("Stopped.") ? "The firmware stopped, for the reason that it gives. Mend that, and flash again."
        : Has("Invalid native checksum") ? "The runtime does not match the image. Try another version with --runtime."
        : Lines.FirstOrDefault(Panic().IsMatch) is string panic ? $"The chip crashed: \"{panic}\". {CrashAdvice}"
        : Lines.FirstOrDefault(Trouble().IsMatch) is string trouble ? $"The firmware reports a fault: \"{trouble}\""
        : !Lines.Contains(SelfTestPassed) ? "The board did not report its self-test. Check that the image is NanoUpsampler's."
        : AfterSelfTest.FirstOrDefault(IsRestart) is string restart ? $"The board restarted: \"{restart}\". {CrashAdvice}"
        : UnexplainedException() is string exception ? $"The firmware met an exception after its self-test: \"{exception}\"."
        : Lines.Contains(RuntimeExit) ? "The firmware ended after its self-test. Its boot lines may say why."
        : !AfterSelfTest.Any(IsSettings) ? "The board fell silent after its self-test, and did not print its settings."
        : AfterSettings.FirstOrDefault(line => !IsSettings(line)) is string words ? $"The board did not just play on: \"{words}\"."
        : null;

    private IEnumerable<string> AfterSelfTest => Lines.SkipWhile(line => line != SelfTestPassed);

    private IEnumerable<string> AfterSettings => AfterSelfTest.SkipWhile(line => !IsSettings(line));

    /// <summary>Reads until the firmware has played for a while, or something has gone wrong and the chip has had its say.</summary>
    /// <param name="channel">From a board that has just been reset.</param>
    /// <param name="patience">The longest silence until then.</param>
    /// <param name="show">Gets each of the log's lines.</param>
    public static BootLog Read(LineChannel channel, TimeSpan patience, Action<string> show)
    {
        var lines = new List<string>();
        bool hasStarted = false;
        foreach (string line in Listen(channel, patience).Where(line => hasStarted || line != Noise))
        {
            if (!hasStarted && FirstLine().IsMatch(line) && !lines.Exists(Panic().IsMatch))
            {
                hasStarted = true;
                lines.Clear();
            }

            lines.Add(line);
            if (hasStarted)
            {
                show(line);
            }

            if (line == RuntimeExit || (hasStarted && lines.Count > 1 && IsRestart(line)))
            {
                break;
            }
        }

        if (!hasStarted)
        {
            lines.ForEach(show);
        }

        return new BootLog(lines);
    }

    private static IEnumerable<string> Listen(LineChannel channel, TimeSpan patience)
    {
        TimeSpan? watchEnd = null;
        for (int count = 0; count < MostLines; count++)
        {
            string? received = channel.ReadLine((watchEnd - channel.Now) ?? patience, mayBeLong: false);
            if (received is null && channel.Unfinished.Length < LeastNoiseBytes)
            {
                break;
            }

            foreach (string line in Clean(received ?? channel.Unfinished))
            {
                watchEnd ??= IsSettings(line) || NotPlaying().IsMatch(line) || Panic().IsMatch(line) ? channel.Now + WatchTime : null;
                yield return line;
            }

            if (received is null)
            {
                break;
            }
        }
    }

    private static IEnumerable<string> Clean(string received)
    {
        string plain = ColourCode().Replace(received, "").Replace('\t', ' ').TrimEnd('\r');
        int textStart = plain.AsSpan().LastIndexOfAnyExceptInRange(' ', '~') + 1;
        string[] lines = [plain.Count(letter => !LineChannel.IsText(letter)) >= LeastNoiseBytes ? Noise : "", plain[textStart..].Trim()];
        return lines.Where(line => line.Length > 0);
    }

    private static bool IsSettings(string line) => line.Contains("; highest rate", StringComparison.Ordinal);

    private static bool IsRestart(string line) =>
        line == Noise || line.StartsWith("rst:0x", StringComparison.Ordinal) || FirstLine().IsMatch(line);

    private static bool IsTrace(string line) => line.StartsWith("++++", StringComparison.Ordinal);

    // The runtime prints even an exception that is caught. The firmware follows one that it expects, as from a saved state
    // that no longer fits, with a line of its own, and then its settings.
    private string? UnexplainedException()
    {
        IEnumerable<string> unexplained = AfterSelfTest.Any(IsSettings)
            ? AfterSelfTest.TakeWhile(line => !IsSettings(line)).Reverse().TakeWhile(IsTrace).Reverse().Concat(AfterSettings)
            : AfterSelfTest;
        return unexplained.FirstOrDefault(IsTrace)?.Trim('+', ' ');
    }

    private bool Has(string words) => Lines.Any(line => line.Contains(words, StringComparison.Ordinal));

    [GeneratedRegex(@"NanoUpsampler [0-9]+\.[0-9]\S*$")]
    private static partial Regex FirstLine();

    [GeneratedRegex(@"^(Stopped|Nothing is playing)\.")]
    private static partial Regex NotPlaying();

    [GeneratedRegex(@"^[^+].* did not open \(|^(The output stopped:|Playing this instead:|Nothing is playing\.|Boot was cut short:)")]
    private static partial Regex Trouble();

    [GeneratedRegex(@"Guru Meditation|abort\(\) was called|assert failed|\*\*\*ERROR\*\*\*|Brownout detector|Backtrace:")]
    private static partial Regex Panic();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCode();
}
