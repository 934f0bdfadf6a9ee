namespace NanoUpsampler.Analysis;

/// <summary>How one kernel did in a <see cref="ReferenceSignal"/>.</summary>
/// <param name="Name">What --kernel takes for it.</param>
/// <param name="Table">Its integer table.</param>
/// <param name="SquaredError">Summed over one cycle of a sine, or over all the scored outputs of anything else.</param>
/// <param name="SnrDb">The original's power over the error's.</param>
/// <param name="Thd">Harmonics 2 to 10 over the fundamental, as a ratio of amplitudes. Only a sine has one.</param>
/// <param name="ImageRejectionDb">The signal's power over that of all its images.</param>
/// <param name="DroopDb">How much weaker the signal comes out; below 0 if it is stronger.</param>
internal sealed record Score(
    string Name, KernelTable Table, double SquaredError, double SnrDb, double? Thd, double ImageRejectionDb, double DroopDb)
{
    private const int LastHarmonic = 10;

    /// <summary>A simpler name for the same table, if there is one.</summary>
    public string? SameAs { get; init; }

    public bool HasHalfDelay => Table.DelayHalves % 2 == 1;

    public static Score Of(string name, KernelTable table, ReferenceSignal reference)
    {
        ReadOnlySpan<double> wanted = reference.Wanted(table.DelayHalves % 2 == 1);
        double[] errors = reference.Interpolate(table);
        Vectors.AddScaled(errors, -1, wanted);
        double errorEnergy = Vectors.Dot(errors, errors);

        var response = new FrequencyResponse(table);
        var tones = Array.ConvertAll(reference.Tones, tone => (tone.Power, Parts: response.Powers(tone.Frequency)));
        double passed = tones.Sum(tone => tone.Power * tone.Parts.Tone);
        return new(
            name,
            table,
            reference.SineFrequency is double frequency ? errorEnergy / reference.Count * reference.Factor / frequency : errorEnergy,
            Spectrum.RatioDb(Vectors.Dot(wanted, wanted), errorEnergy),
            reference.SineFrequency is double sine ? Distortion(response, sine, reference.Factor) : null,
            Spectrum.RatioDb(passed, tones.Sum(tone => tone.Power * tone.Parts.Images)),
            Spectrum.RatioDb(1, passed));
    }

    /// <summary>The harmonics from 2 to 10 on which one of a tone's images lies. Interpolation makes no others.</summary>
    public static IEnumerable<int> ImagedHarmonics(double frequency, int factor) => Enumerable.Range(2, LastHarmonic - 1)
        .Where(harmonic => harmonic * frequency <= factor / 2.0)
        .Where(harmonic => IsWhole((harmonic - 1) * frequency) || IsWhole((harmonic + 1) * frequency));

    private static bool IsWhole(double value) => value > 0.5 && Math.Abs(Math.IEEERemainder(value, 1)) < 1e-6;

    private static double? Distortion(FrequencyResponse response, double frequency, int factor)
    {
        double harmonics = ImagedHarmonics(frequency, factor).Sum(harmonic => response.Powers(harmonic * frequency).Tone);
        return frequency < 0.5 && response.Gain(frequency) > 0 ? Math.Sqrt(harmonics) / response.Gain(frequency) : null;
    }
}
