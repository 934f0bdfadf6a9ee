using NanoUpsampler.Analysis;
using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Panel.Display;

/// <summary>What kernels make of an input that is one sine.</summary>
/// <param name="FrequencyHz">As the ADC sees it, so after any aliasing.</param>
/// <param name="Kernels">One for each, in their order.</param>
internal sealed record Tone(double FrequencyHz, IReadOnlyList<ToneQuality> Kernels)
{
    // A triangle has 18 dB, and a small sine through an ESP32's ADC about 30.
    private const double LeastSinadDb = 25;
    private const double LeastAmplitudeCodes = 8;
    private const int FewestInputs = 32;

    // Of the tone, and of its beat with its first image. Over fewer, the two cannot be told apart from distortion.
    private const double FewestCycles = 2;

    /// <param name="played">The same inputs through each kernel.</param>
    /// <returns>Null if the input is no sine.</returns>
    public static Tone? Find(IReadOnlyList<RecentCodes> played)
    {
        double[] inputs = Doubles(played[0].Inputs);
        if (inputs.Length < FewestInputs
            || SineFit.Find(inputs) is not { SinadDb: >= LeastSinadDb, Amplitude: >= LeastAmplitudeCodes } input
            || Math.Min(input.CyclesPerSample, 1 - (2 * input.CyclesPerSample)) * inputs.Length < FewestCycles)
        {
            return null;
        }

        return new(input.CyclesPerSample * played[0].Settings.RateHz, [.. played.Select(codes => Quality(input, codes))]);
    }

    private static ToneQuality Quality(SineFit input, RecentCodes codes)
    {
        Scaling scaling = codes.Settings.Scaling;
        var output = SineFit.At(input.CyclesPerSample / codes.Table.Factor, Doubles(codes.Outputs));
        double gain = double.ScaleB(output.Amplitude / input.Amplitude, scaling.InBits - scaling.OutBits);
        return new(codes.Table.Name, output.SinadDb, Spectrum.ToDecibels(gain));
    }

    private static double[] Doubles(int[] codes) => Array.ConvertAll(codes, code => (double)code);
}

/// <summary>A tone in a kernel's output codes.</summary>
/// <param name="Kernel">Its name.</param>
/// <param name="SinadDb">The tone over all else: images, distortion and noise.</param>
/// <param name="GainDb">The tone's level over the input's.</param>
internal sealed record ToneQuality(string Kernel, double SinadDb, double GainDb);
