using NanoUpsampler.Analysis;
using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Panel.Display;

/// <summary>What kernels make of an input that is one steady tone.</summary>
/// <param name="FrequencyHz">As the ADC sees it, so after any aliasing.</param>
/// <param name="Kernels">One for each, in their order.</param>
internal sealed record Tone(double FrequencyHz, IReadOnlyList<ToneQuality> Kernels)
{
    // A square wave has 6 dB, and a sine that fills an ESP32's ADC about 21.
    private const double LeastSinadDb = 10;

    // Where the level or the pitch moves, a sine fits each half far better than the whole. A steady tone's distortion is in both.
    private const double MostGainOfHalves = 4;
    private const double LeastAmplitudeCodes = 8;
    private const int FewestInputs = 32;

    // Of the tone, and of its beat with its first image. Over fewer, the two cannot be told apart from distortion.
    private const double FewestCycles = 2;

    /// <param name="played">The same inputs through each kernel.</param>
    /// <param name="count">How many of the latest to measure.</param>
    /// <returns>Null if they are no steady tone.</returns>
    public static Tone? Find(IReadOnlyList<RecentCodes> played, int count)
    {
        double[] inputs = Doubles(played[0].Inputs[^count..]);
        if (inputs.Length < FewestInputs
            || SineFit.Find(inputs) is not { SinadDb: >= LeastSinadDb, Amplitude: >= LeastAmplitudeCodes } input
            || Math.Min(input.CyclesPerSample, 1 - (2 * input.CyclesPerSample)) * inputs.Length < FewestCycles
            || !IsSteady(input, inputs))
        {
            return null;
        }

        return new(input.CyclesPerSample * played[0].Settings.RateHz, [.. played.Select(codes => Quality(input, codes, count))]);
    }

    // A code's worth is allowed for rounding, which a tone that is locked to the rate may all but lack.
    private static bool IsSteady(SineFit whole, double[] inputs)
    {
        double ofHalves = inputs.Chunk((inputs.Length + 1) / 2).Average(half => SineFit.Find(half).ResidualPower);
        return whole.ResidualPower < 1 + (MostGainOfHalves * ofHalves);
    }

    private static ToneQuality Quality(SineFit input, RecentCodes codes, int count)
    {
        Scaling scaling = codes.Settings.Scaling;
        var output = SineFit.At(input.CyclesPerSample / codes.Table.Factor, Doubles(codes.Outputs[^(count * codes.Table.Factor)..]));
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
