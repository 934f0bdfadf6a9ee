using System.Runtime.CompilerServices;

namespace NanoUpsampler.Conversion.Sinc;

/// <summary>
/// The low-pass filter: a sinc under a Kaiser window. It is flat up to 0.9 of the lower of the two Nyquist frequencies,
/// and more than 100 dB down from that Nyquist frequency on.
/// </summary>
internal sealed class WindowedSinc
{
    /// <summary>Where the flat band ends, as a share of the lower Nyquist frequency.</summary>
    public const double PassbandOfNyquist = 0.9;

    // Kaiser's formulas give this length and shape for 105 dB and a transition from 0.9 to 1.
    private const int HalfTapsAtLowerRate = 68;
    private const double Beta = 10.6;
    private const double CutoffOfNyquist = (PassbandOfNyquist + 1) / 2;

    // The next term of the window's series is below 10^-10 of its sum.
    private const int BesselTerms = 20;

    private readonly double _cutoffOfInputNyquist;

    public WindowedSinc(Ratio ratio)
    {
        double decimation = Math.Max(1, (double)ratio.Inputs / ratio.Outputs);
        _cutoffOfInputNyquist = CutoffOfNyquist / decimation;
        Taps = 2 * (int)Math.Ceiling(HalfTapsAtLowerRate * decimation);
    }

    /// <summary>How many inputs an output depends on, half of them on each side.</summary>
    public int Taps { get; }

    /// <summary>The most that an output's swing can be, as a multiple of the input's, at a gain of 1.</summary>
    public double Overshoot { get; private set; }

    /// <summary>Writes one output's weights, oldest first. They sum to 1, so a constant passes unchanged.</summary>
    /// <param name="fraction">How far the output lies past the last input of the older half, from 0 to 1.</param>
    /// <param name="weights">Gets <see cref="Taps"/> values.</param>
    /// <param name="stride">The distance between them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WritePhase(double fraction, Span<float> weights, int stride)
    {
        double sum = 0;
        double magnitudes = 0;
        for (int tap = 0; tap < Taps; tap++)
        {
            double weight = Impulse(tap + 1 - (Taps / 2) - fraction);
            weights[tap * stride] = (float)weight;
            sum += weight;
            magnitudes += Math.Abs(weight);
        }

        for (int tap = 0; tap < Taps; tap++)
        {
            weights[tap * stride] = (float)(weights[tap * stride] / sum);
        }

        Overshoot = Math.Max(Overshoot, magnitudes / sum);
    }

    // Up to a constant factor. The window is the Bessel function I0 of β √(1 - x²), as a series in its argument's square.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Impulse(double inputsAway)
    {
        double x = 2 * inputsAway / Taps;
        double quarterSquare = Beta * Beta * (1 - (x * x)) / 4;
        double window = 1;
        for (int term = BesselTerms; term > 0; term--)
        {
            window = 1 + (window * (quarterSquare / (term * term)));
        }

        double angle = Math.PI * _cutoffOfInputNyquist * inputsAway;
        return angle == 0 ? window : window * Math.Sin(angle) / angle;
    }
}
