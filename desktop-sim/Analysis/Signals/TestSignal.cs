using System.Globalization;

namespace NanoUpsampler.Analysis;

/// <summary>A generated signal between -1 and 1, as a function of time. Each starts at phase zero.</summary>
internal sealed class TestSignal
{
    public const string Classic = "sine:50";
    public const string Forms = "sine:HZ, square:HZ, triangle:HZ, chirp:HZ:HZ, noise, dc, step or impulse";

    private const double HighestHz = 1e9;

    private readonly double _endHz;

    private TestSignal(string spec, string shape, double startHz = 0, double endHz = 0) =>
        (Spec, Shape, FrequencyHz, _endHz) = (spec, shape, startHz, endHz);

    public string Spec { get; }

    /// <summary>The first word of <see cref="Spec"/>.</summary>
    public string Shape { get; }

    /// <summary>The fundamental, or where a chirp starts; 0 for a signal that has none.</summary>
    public double FrequencyHz { get; }

    public double HighestFundamentalHz => Math.Max(FrequencyHz, _endHz);

    /// <summary>False for a signal that is only a run of samples. Between them it is taken to be the band-limited curve.</summary>
    public bool IsContinuous => Shape is not ("noise" or "impulse");

    public static TestSignal Parse(string spec) => spec.ToLowerInvariant().Split(':') switch
    {
        [("noise" or "dc" or "step" or "impulse") and var shape] => new(spec, shape),
        [("sine" or "square" or "triangle") and var shape, var hz] => new(spec, shape, Hertz(hz, spec, zeroAllowed: false)),
        ["chirp", var from, var to] => new(spec, "chirp", Hertz(from, spec, zeroAllowed: true), Hertz(to, spec, zeroAllowed: true)),
        _ => throw new RefusedException($"'{spec}' is not a signal. Choose {Forms}."),
    };

    /// <summary>The value at sample <paramref name="index"/>, which may be fractional.</summary>
    /// <param name="index">Time, in samples.</param>
    /// <param name="rateHz">Samples a second. Noise takes a new value, and an impulse lasts, for one sample.</param>
    /// <param name="length">The samples that a chirp takes for one sweep, after which it starts again. A step comes a quarter
    /// of the way through them.</param>
    public double At(double index, double rateHz, long length)
    {
        double cycles = index * FrequencyHz / rateHz;
        double phase = cycles - Math.Floor(cycles);
        return Shape switch
        {
            "sine" => double.SinPi(2 * phase),
            "square" => phase < 0.5 ? 1 : -1,
            "triangle" => Math.Abs((((4 * phase) + 3) % 4) - 2) - 1,
            "chirp" => Chirp(index % length / rateHz, length / rateHz),
            "noise" => Noise((long)Math.Floor(index)),

            // Midway between two samples, so that it waits for a reading as long as steps do on average.
            "step" => index < Math.Max(length / 4, 1) - 0.5 ? -1 : 1,

            // Late enough to show the whole response of the longest table, since history starts full of the first sample.
            "impulse" => (long)Math.Floor(index) == Math.Min(KernelTable.MaxTaps, length / 2) ? 1 : 0,
            _ => 1,
        };
    }

    /// <summary>The value from a generator that runs for ever: a chirp, a step or an impulse comes once in 200 samples.</summary>
    public double Repeating(double seconds, double rateHz)
    {
        const int Samples = 200;
        double index = seconds * rateHz;
        return At(Shape is "impulse" or "step" ? index % Samples : index, rateHz, Samples);
    }

    private double Chirp(double seconds, double sweepSeconds) =>
        double.SinPi(2 * seconds * (FrequencyHz + ((_endHz - FrequencyHz) * seconds / (2 * sweepSeconds))));

    // A hash of the index, so that any sample can be had again in any order.
    private static double Noise(long index)
    {
        ulong bits = (ulong)(index + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((bits >> 11) / (double)(1L << 52)) - 1;
    }

    private static double Hertz(string text, string spec, bool zeroAllowed) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double hz) && hz <= HighestHz && (
            hz > 0 || (zeroAllowed && hz == 0))
            ? hz
            : throw new RefusedException(
                $"The frequency in signal '{spec}' must be a number of hertz above 0 and up to {HighestHz:0}, not '{text}'.");
}
