namespace NanoUpsampler.Plots;

internal static class TimeAxis
{
    /// <summary>The unit that suits a span, and how many of them one input takes.</summary>
    public static (string Unit, double PerInput) Unit(double spanSeconds, double rateHz) => spanSeconds switch
    {
        >= 2 => ("s", 1 / rateHz),
        >= 2e-3 => ("ms", 1e3 / rateHz),
        >= 2e-6 => ("µs", 1e6 / rateHz),
        _ => ("ns", 1e9 / rateHz),
    };
}
