using System.Diagnostics;

namespace NanoUpsampler.Link.Flashing;

/// <summary>What a board prints on its USB port as it starts.</summary>
internal sealed record BootLog(IReadOnlyList<string> Lines)
{
    public const int BaudRate = 921_600;

    private const int MostLines = 200;

    public bool SelfTestPassed => Lines.Contains("Self-test passed.");

    /// <summary>What went wrong and what to do; null if the firmware passed its self-test and did not stop.</summary>
    public string? Fault =>
        Has("Self-test FAILED") ? "The self-test failed: this runtime computes differently. Try another version with --runtime."
        : Has("Stopped.") ? "The firmware stopped, for the reason that it gives. Correct firmware/Settings.cs, and flash again."
        : Has("Invalid native checksum") ? "The runtime does not match the image. Try another version with --runtime."
        : !SelfTestPassed ? "The board did not report its self-test. Check that the image is NanoUpsampler's, and flash again."
        : Lines.Any(IsRuntimeExit) ? "The firmware ended after its self-test. Its boot lines may say why."
        : null;

    /// <summary>Reads until the firmware plays or ends, or the time is up.</summary>
    public static BootLog Read(LineChannel channel, TimeSpan timeout, Action<string> heard)
    {
        var lines = new List<string>();
        var clock = Stopwatch.StartNew();
        while (lines.Count < MostLines && channel.ReadLine(timeout - clock.Elapsed, mayBeLong: false) is string received)
        {
            string line = TextAtEnd(received);
            if (line.Length > 0)
            {
                lines.Add(line);
                heard(line);
            }

            if (IsLast(line) || (line.Length == 0 && clock.Elapsed > timeout))
            {
                break;
            }
        }

        return new BootLog(lines);
    }

    // The chip's loader speaks first, at 115,200 baud, which comes as noise with no line end of its own.
    private static string TextAtEnd(string line) => line[(line.AsSpan().LastIndexOfAnyExceptInRange(' ', '~') + 1)..].Trim();

    private static bool IsRuntimeExit(string line) => line == "Done.";

    private static bool IsLast(string line) =>
        line.Contains("; highest rate", StringComparison.Ordinal)
        || line.StartsWith("Stopped.", StringComparison.Ordinal)
        || IsRuntimeExit(line);

    private bool Has(string words) => Lines.Any(line => line.Contains(words, StringComparison.Ordinal));
}
