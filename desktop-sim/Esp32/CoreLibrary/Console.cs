using NanoUpsampler.Esp32;

namespace NanoUpsampler.Firmware;

/// <summary>In the firmware's own namespace, so that it hides the desktop's Console there. It blocks, at 921,600 baud.</summary>
internal static class Console
{
    private const int ByteNanoseconds = 10_851;

    public static void WriteLine(string line)
    {
        Chip chip = Chip.Current;
        chip.Clock.Wait(chip.Model.TakesTime ? (line.Length + 2L) * ByteNanoseconds : 0);
        chip.Log?.Invoke(line);
    }
}
