namespace NanoUpsampler.Analysis;

/// <summary>What each built-in kernel is good for. f is the signal's frequency over the input rate.</summary>
internal static class KernelNotes
{
    public static string GoodFor(string name) => name switch
    {
        "hold" => "steps and logic levels; the cheapest, with the strongest images",
        "linear" => "slow signals (f below 0.15) at little cost; never overshoots",
        "min-norm" => "tones from f = 0.15 to 0.3; far worse than linear on slow signals",
        "parabola" => "tones from f = 0.25 to 0.3; poor on slow signals",
        "sinc-lobe" => "tones from f = 0.15 to 0.25; poor on slow signals",
        "sine-lobe" => "a tone at f = 0.25, which it makes exactly; poor on slow signals",
        "lagrange2" or "cic2" => "the same table as linear",
        "lagrange3" => "slow signals, with less droop than linear",
        "lagrange4" => "most signals up to f = 0.15: the usual choice",
        "lagrange5" or "lagrange6" => "accuracy up to f = 0.2",
        "lagrange7" or "lagrange8" => "the best accuracy on slow signals; for 16-bit output",
        "intfilt" => "another name for lagrange3, after MATLAB's",
        "cic3" or "cic4" or "cic5" => "weak images and no overshoot, where droop does not matter",
        "halfband" => "anything up to f = 0.25, with images 60 dB down; factors 2, 4, 8 to 64",
        _ when name.EndsWith(Kernels.CompensatedSuffix, StringComparison.Ordinal) => $"{name[..^Kernels.CompensatedSuffix.Length]} without its droop: flat within 0.2 dB to f = 0.2",
        _ when name.EndsWith("-direct", StringComparison.Ordinal) => $"{name[..4]} by combs and integrators, with no table",
        _ when name.StartsWith("farrow", StringComparison.Ordinal) => $"lagrange{name[^1]} in Farrow form, which also serves any ratio",
        _ => "see 'upsampler compare'",
    };
}
