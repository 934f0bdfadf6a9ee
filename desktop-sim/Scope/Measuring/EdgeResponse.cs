using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>How the DAC pin answers one edge at the ADC pin. Times are in points, and levels in shares of each pin's own step.</summary>
internal sealed class EdgeResponse
{
    public const string NotFollowed = "The ADC pin carries steps, and the DAC pin does not follow them to a steady level. "
        + "Check the probes, and leave 50 readings or more between two edges.";

    private const int FewestSteadyPoints = 2;

    // A level must be known this many times better than the step's size.
    private const double Clearness = 5;

    // Noise alone strays this far in one window of a million.
    private const double Deviations = 5;

    private readonly int _edgeIndex;
    private readonly double _noise;

    /// <param name="pins">The capture.</param>
    /// <param name="edgePoint">Where the input passes half way.</param>
    /// <param name="before">Where both pins are steady at the old level. It ends at the edge.</param>
    /// <param name="after">Where they are steady at the new one. It ends at the next edge.</param>
    /// <param name="noise">The standard deviation of one point of the DAC pin.</param>
    /// <exception cref="RefusedException">The output makes no such step.</exception>
    public EdgeResponse(ProbedPins pins, double edgePoint, Stretch before, Stretch after, double noise)
    {
        Require(Math.Min(before.Length, after.Length) >= FewestSteadyPoints, NotFollowed);
        (Input, double inputStep) = AsShares(pins.Adc, before, after);
        (Output, double outputStep) = AsShares(pins.Dac, before, after);
        (EdgePoint, _edgeIndex, _noise) = (edgePoint - before.Start, before.Length, noise / Math.Abs(outputStep));
        IsInverted = inputStep * outputStep < 0;

        int middle = Array.FindIndex(Output, _edgeIndex, share => share >= 0.5);
        int end = middle < 0 ? -1 : Array.FindIndex(Output, middle, share => share >= 0.9);
        double unsteadiness = Math.Max(Output[..before.Length].StandardDeviation(), Output[^after.Length..].StandardDeviation());
        Require(Clearness * unsteadiness < 1 && end >= 0 && end < (_edgeIndex + Output.Length) / 2, NotFollowed);

        int start = Array.FindLastIndex(Output, middle, share => share <= 0.1);
        double[] rise = Output[start..(end + 1)];
        DelayPoints = start + PointsBelow(rise, 0.5) - EdgePoint;
        Require(DelayPoints > -1, Measurement.Backwards);
        RisePoints = PointsBelow(rise, 0.9) - PointsBelow(rise, 0.1);

        Overshoot = Math.Max(Windows(end).MaxBy(window => window.Error - window.Margin).Error, 0);
        int unsettled = Windows(_edgeIndex).Where(window => Math.Abs(window.Error) - window.Margin > StepResponse.SettledShare)
            .Select(window => window.Start).Append(end - 1).Max();
        SettlingPoints = unsettled < Output.Length - after.Length ? unsettled + 0.5 - EdgePoint : null;
    }

    /// <summary>The ADC pin, from a little before the edge until the next.</summary>
    public double[] Input { get; }

    /// <summary>The DAC pin over the same points.</summary>
    public double[] Output { get; }

    /// <summary>Where the edge is among them.</summary>
    public double EdgePoint { get; }

    public bool IsInverted { get; }

    public double DelayPoints { get; }

    public double RisePoints { get; }

    public double Overshoot { get; }

    /// <summary>Null if the output still strays where its level is taken.</summary>
    public double? SettlingPoints { get; }

    /// <summary>How long a rising trace stays below a level. Noise moves a first crossing earlier, and leaves this alone.</summary>
    public static double PointsBelow(double[] rising, double level) => rising.Zip(rising.Skip(1), (one, next) =>
        one == next ? (one < level ? 1 : 0) : Math.Clamp((level - Math.Min(one, next)) / Math.Abs(next - one), 0, 1)).Sum();

    private static void Require(bool condition, string refusal)
    {
        if (!condition)
        {
            throw new RefusedException(refusal);
        }
    }

    private static (double[] Shares, double Step) AsShares(Pin pin, Stretch before, Stretch after)
    {
        double from = SignalMath.Mean(pin[before]);
        double step = SignalMath.Mean(pin[after]) - from;
        return (Array.ConvertAll(pin.Values[before.Start..after.End], value => (value - from) / step), step);
    }

    // The mean distance from the final level over runs of every width, with what noise could add to each. A peak is then
    // read through the narrowest average that shows it surely, whatever the oscilloscope's rate.
    private IEnumerable<(int Start, double Error, double Margin)> Windows(int first)
    {
        double[] sums = new double[Output.Length + 1];
        for (int point = 0; point < Output.Length; point++)
        {
            sums[point + 1] = sums[point] + Output[point] - 1;
        }

        for (int width = 1; first + width <= Output.Length; width *= 2)
        {
            for (int start = first; start + width <= Output.Length; start += (width + 3) / 4)
            {
                yield return (start, (sums[start + width] - sums[start]) / width, Deviations * _noise / Math.Sqrt(width));
            }
        }
    }
}
