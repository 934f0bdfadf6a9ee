using MathNet.Numerics.Statistics;

namespace NanoUpsampler.Scope;

/// <summary>Gain, offset and the ADC's bend in one: a straight line, plus a change of slope at evenly spaced knots.</summary>
internal sealed class TransferCurve
{
    public const int Knots = 19;

    /// <summary>The offset, the gain, then the knots.</summary>
    public const int Terms = Knots + 2;

    private static readonly double[][] TermsAtKnots = [.. TermsAt([.. Enumerable.Range(-1, Knots + 2).Select(Knot)])];

    private readonly double[] _atKnots;

    public TransferCurve(double[] coefficients) => _atKnots = LinearFit.Combine(new double[Knots + 2], TermsAtKnots, coefficients);

    public double Gain => (At(1) - At(-1)) / 2;

    public static TransferCurve Straight(double offset, double gain) => new([offset, gain]);

    public static IEnumerable<double[]> TermsAt(double[] inputs) =>
        Enumerable.Range(0, Terms).Select(term => Array.ConvertAll(inputs, input => Term(term, input)));

    /// <summary>One over the variance of each term's size. The offset and the gain are all but free.</summary>
    public static IEnumerable<double> Priors(double bendVariance) => [0.25, 0.01, .. Enumerable.Repeat(1 / bendVariance, Knots)];

    public double At(double input) => SignalMath.Interpolate(_atKnots, (input + 1) * (Knots + 1) / 2);

    /// <summary>How far the curve turns back over these inputs. No converter's does, so it must not be what explains a capture.</summary>
    public double Reversal(IEnumerable<double> inputs)
    {
        (double highest, double reversal, double direction) = (double.MinValue, 0, Math.CopySign(1, Gain));
        foreach (double output in inputs.Order().Select(input => direction * At(input)))
        {
            highest = Math.Max(highest, output);
            reversal = Math.Max(reversal, highest - output);
        }

        return reversal;
    }

    /// <summary>How far the curve is from a straight line over these inputs, as a share of its output, both in rms.</summary>
    public double Distortion(double[] inputs)
    {
        double straightness = Correlation.Pearson(inputs, inputs.Select(At));
        return double.IsFinite(straightness) ? Math.Sqrt(Math.Max(0, 1 - SignalMath.Square(straightness))) : 0;
    }

    private static double Term(int term, double input) => term switch
    {
        0 => 1,
        1 => input,
        _ => Math.Abs(input - Knot(term - 2)) / 2,
    };

    private static double Knot(int knot) => (2.0 * (knot + 1) / (Knots + 1)) - 1;
}
