using NanoUpsampler.Esp32;

namespace NanoUpsampler.Firmware;

/// <summary>In the firmware's own namespace, so that it hides the desktop's GC there.</summary>
internal static class GC
{
    public static void SuppressFinalize(FileStream _) => Chip.Current.FinalizersDue--;
}
