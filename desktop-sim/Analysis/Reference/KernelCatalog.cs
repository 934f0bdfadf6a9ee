using static NanoUpsampler.Analysis.KernelFamily;

namespace NanoUpsampler.Analysis;

/// <summary>Kernels that are plotted together.</summary>
internal enum KernelFamily
{
    OneAndTwoTaps,
    Lagrange,
    CicAndHalfband,
    Compensated,
}

/// <summary>What the desktop knows of one built-in kernel.</summary>
/// <param name="Name">As in <see cref="Kernels.Names"/>.</param>
/// <param name="Family">Where the report plots it.</param>
/// <param name="Formula">Its exact impulse response, in time order, at a factor of 2 or more.</param>
/// <param name="GoodFor">A few words for the user, in which f is the signal's frequency over the input rate.</param>
internal sealed record CatalogEntry(string Name, KernelFamily Family, Func<int, double[]> Formula, string GoodFor);

/// <summary>The desktop's entry for each built-in kernel.</summary>
internal static class KernelCatalog
{
    private const string LikeLinear = "the same table as linear";
    private const string Accurate = "accuracy up to f = 0.2";
    private const string MostAccurate = "the best accuracy on slow signals; for 16-bit output";
    private const string Smooth = "weak images and no overshoot, where droop does not matter";

    public static IReadOnlyList<CatalogEntry> All { get; } =
    [
        Cic("hold", 1, "steps and logic levels; the cheapest, with the strongest images"),
        Lobe("linear", t => 1 - t, "slow signals (f below 0.15) at little cost; never overshoots"),
        Lobe("min-norm", t => 1 - (t / 2) - (t * t / 2), "tones from f = 0.15 to 0.3; far worse than linear on slow signals"),
        Lobe("parabola", t => 1 - (t * t), "tones from f = 0.25 to 0.3; poor on slow signals"),
        Lobe("sinc-lobe", t => t == 0 ? 1 : double.SinPi(t) / (Math.PI * t), "tones from f = 0.15 to 0.25; poor on slow signals"),
        Lobe("sine-lobe", t => double.CosPi(t / 2), "a tone at f = 0.25, which it makes exactly; poor on slow signals"),
        Polynomial("lagrange2", 2, LikeLinear),
        Polynomial("lagrange3", 3, "slow signals, with less droop than linear"),
        Polynomial("lagrange4", 4, "most signals up to f = 0.15: the usual choice"),
        Polynomial("lagrange5", 5, Accurate),
        Polynomial("lagrange6", 6, Accurate),
        Polynomial("lagrange7", 7, MostAccurate),
        Polynomial("lagrange8", 8, MostAccurate),
        Polynomial("intfilt", 3, "another name for lagrange3, after MATLAB's"),
        Cic("cic2", 2, LikeLinear),
        Cic("cic3", 3, Smooth),
        Cic("cic4", 4, Smooth),
        Cic("cic5", 5, Smooth),
        new(
            "halfband",
            CicAndHalfband,
            ReferenceKernels.Halfband,
            "anything up to f = 0.25, with images 60 dB down; factors 2, 4, 8 to 64"),
        WithoutDroop("hold", 1),
        WithoutDroop("linear", 2),
        .. From(2, 5, stages => WithoutDroop($"cic{stages}", stages)),
        .. From(2, 5, stages => Cic($"cic{stages}-direct", stages, $"cic{stages} by combs and integrators, with no table")),
        .. From(2, 8, points => Polynomial($"farrow{points}", points, $"lagrange{points} in Farrow form, which also serves any ratio")),
    ];

    /// <returns>Null if no built-in kernel has this name.</returns>
    public static CatalogEntry? Find(string name) => All.FirstOrDefault(entry => entry.Name == name);

    private static IEnumerable<CatalogEntry> From(int lowest, int highest, Func<int, CatalogEntry> entry) =>
        Enumerable.Range(lowest, highest - lowest + 1).Select(entry);

    private static CatalogEntry Lobe(string name, Func<double, double> shape, string goodFor) =>
        new(name, OneAndTwoTaps, factor => ReferenceKernels.Sample(shape, factor, factor - 1), goodFor);

    private static CatalogEntry Polynomial(string name, int points, string goodFor) =>
        new(name, Lagrange, factor => ReferenceKernels.Lagrange(points, factor), goodFor);

    private static CatalogEntry Cic(string name, int stages, string goodFor) =>
        new(name, stages <= 2 ? OneAndTwoTaps : CicAndHalfband, factor => ReferenceKernels.Cic(stages, factor, false), goodFor);

    private static CatalogEntry WithoutDroop(string plain, int stages) => new(
        plain + Kernels.CompensatedSuffix,
        Compensated,
        factor => ReferenceKernels.Cic(stages, factor, compensated: true),
        $"{plain} without its droop: flat within 0.2 dB to f = 0.2");
}
