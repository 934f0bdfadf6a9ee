namespace NanoUpsampler.Tests.Scope;

/// <summary>A bench generator's waveforms: from -1 to 1, over time in input periods. Frequencies are in cycles an input.</summary>
internal static class Generator
{
    public static Func<double, double> Sine(double frequency, double phaseCycles = 0) =>
        t => Math.Sin(Math.Tau * ((frequency * t) + phaseCycles));

    public static Func<double, double> Triangle(double frequency) => t => Math.Asin(Math.Sin(Math.Tau * frequency * t)) * 2 / Math.PI;

    public static Func<double, double> Square(double frequency) => t => Math.Sin((Math.Tau * frequency * t) + 0.3) >= 0 ? 1 : -1;

    public static Func<double, double> Sawtooth(double frequency) => t => (2 * frequency * t % 2) - 1;

    public static Func<double, double> Step(double at) => t => t < at ? -1 : 1;

    /// <summary>Sweeps up over <paramref name="inputs"/> inputs, then down again, and so on.</summary>
    public static Func<double, double> Chirp(double from, double to, double inputs) =>
        t => Math.Sin((Math.PI * (from + to) * t) - ((to - from) * inputs * Math.Sin(Math.PI * t / inputs)));

    public static Func<double, double> Tones(params double[] frequencies) =>
        t => frequencies.Select((frequency, index) => Math.Sin((Math.Tau * frequency * t) + (index * index))).Average();

    public static Func<double, double> Noise(double band, Random random)
    {
        const int Count = 40;
        (double Frequency, double Phase)[] tones =
            [.. Enumerable.Range(0, Count).Select(_ => (band * random.NextDouble(), Math.Tau * random.NextDouble()))];
        return t => tones.Sum(tone => Math.Sin((Math.Tau * tone.Frequency * t) + tone.Phase)) / (2 * Math.Sqrt(Count));
    }
}
