namespace NanoUpsampler.Analysis;

/// <summary>A signal at the output rate, less its bias. Kernels get every factor-th sample, and must give back the rest.</summary>
internal sealed class ReferenceSignal
{
    private const int MaxOutputs = 1 << 20;
    private const int UsualInputs = 1024;
    private const int FewestScoredInputs = 4;
    private const int ToneBands = 256;

    private readonly double[] _original;
    private readonly Lazy<double[]> _halfALater;

    private ReferenceSignal(double[] original, Func<double[]> halfALater, int factor, int marginOutputs, double? sineFrequency = null)
    {
        (_original, _halfALater, Factor, SineFrequency) = (original, new(halfALater), factor, sineFrequency);
        (First, Count) = (marginOutputs, original.Length - (2 * marginOutputs));
        Inputs = [.. original.Where((_, index) => index % factor == 0)];
        Tones = sineFrequency is double frequency ? [(frequency, 1)] : TonesOf(Inputs);
    }

    public int Factor { get; }

    public double[] Inputs { get; }

    /// <summary>The first output that is scored. Those near the ends are not, since a kernel's history is not full there.</summary>
    public int First { get; }

    /// <summary>How many outputs are scored.</summary>
    public int Count { get; }

    /// <summary>In cycles per input sample, if the signal is a generated sine.</summary>
    public double? SineFrequency { get; }

    /// <summary>The inputs' spectrum: frequencies in cycles per input sample, with powers that sum to 1.</summary>
    public (double Frequency, double Power)[] Tones { get; }

    /// <summary>The signal at amplitude 1, over whole cycles if it has any.</summary>
    public static ReferenceSignal Generated(TestSignal signal, double rateHz, int factor)
    {
        const int Margin = KernelTable.MaxTaps;
        double frequency = signal.FrequencyHz / rateHz;
        bool isPeriodic = signal.Shape is "sine" or "square" or "triangle";
        int inputs = (2 * Margin) + (isPeriodic ? WholeCycles(frequency, MaxOutputs / factor) : UsualInputs);
        return new(Outputs(0), () => Outputs(0.5), factor, Margin * factor, signal.Shape == "sine" ? frequency : null);

        double At(double index) => signal.At(index, rateHz, inputs);

        double[] Outputs(double offset) => signal.IsContinuous
            ? [.. Enumerable.Range(0, inputs * factor).Select(index => At((index + offset) / factor))]
            : BandLimited.Upsampled([.. Enumerable.Range(-2 * Margin, inputs).Select(index => At(index))], factor, offset);
    }

    /// <summary>A recording, with its mean as the bias.</summary>
    /// <exception cref="RefusedException">It is too short for these tables, or never changes.</exception>
    public static ReferenceSignal Recorded(double[] samples, int factor, IEnumerable<KernelTable> tables)
    {
        int margin = tables.Max(table => Math.Max((table.DelayHalves + 1) / 2, table.Length - (table.DelayHalves / 2)));
        int fewest = (2 * margin) + (FewestScoredInputs * factor);
        if (samples.Length < fewest)
        {
            throw new RefusedException($"The recording has {samples.Length} samples, and comparing at factor {factor} needs {fewest}. "
                + "Give a longer one, or a smaller --factor.");
        }

        double[] scored = samples[margin..^margin];
        if (scored.Max() - scored.Min() is not (> 1e-100 and < 1e100))
        {
            throw new RefusedException("The recording is constant, or its values are beyond any instrument's, "
                + "so it cannot tell kernels apart. Choose another --channel or file.");
        }

        double mean = samples.Average();
        double[] original = Array.ConvertAll(samples, sample => sample - mean);
        return new(original, () => BandLimited.Shift(original, 0.5), factor, margin);
    }

    /// <summary>What the scored outputs should be. A delay that ends in a half puts them midway between the original's samples.</summary>
    public ReadOnlySpan<double> Wanted(bool halfALater = false) => (halfALater ? _halfALater.Value : _original).AsSpan(First, Count);

    /// <summary>The table's scored outputs, with its delay taken out, and before any converter rounds them.</summary>
    public double[] Interpolate(KernelTable table)
    {
        double[] impulse = table.Weights();
        double[] outputs = new double[(Inputs.Length * Factor) + impulse.Length];
        for (int input = 0; input < Inputs.Length; input++)
        {
            Vectors.AddScaled(outputs.AsSpan(input * Factor, impulse.Length), Inputs[input], impulse);
        }

        return outputs.AsSpan(First + ((table.DelayHalves + 1) / 2), Count).ToArray();
    }

    // The number of inputs that comes nearest to holding whole cycles.
    private static int WholeCycles(double frequency, int mostInputs)
    {
        if (frequency * mostInputs < 1)
        {
            throw new RefusedException($"One cycle of that signal takes {1 / frequency:G3} inputs, "
                + $"and a comparison at this factor holds {mostInputs}. Lower --rate, or raise the frequency.");
        }

        int fewest = Math.Max(UsualInputs, (int)(1 / frequency));
        return Enumerable.Range(fewest, UsualInputs).MinBy(inputs => Math.Round(Math.Abs(Math.IEEERemainder(inputs * frequency, 1)), 9));
    }

    private static (double Frequency, double Power)[] TonesOf(double[] inputs)
    {
        var spectrum = Spectrum.Of(inputs, 1);
        var bins = spectrum.Decibels.Select((level, bin) => (Frequency: bin * spectrum.BinHz, Power: Math.Pow(10, level / 10))).ToArray();
        double total = bins.Sum(bin => bin.Power);
        return inputs.Max() == inputs.Min()
            ? [(0, 1)]
            : [.. bins.Chunk((bins.Length / ToneBands) + 1).Select(band =>
                (Math.Sqrt(band.Sum(bin => bin.Frequency * bin.Frequency * bin.Power) / band.Sum(bin => bin.Power)),
                    band.Sum(bin => bin.Power) / total))];
    }
}
