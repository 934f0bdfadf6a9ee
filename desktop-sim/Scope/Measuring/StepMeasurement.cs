using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>What became of a step, or of the edges of a slow square wave on average.</summary>
/// <param name="Edges">Those that were measured, in time order.</param>
/// <param name="PointsPerSecond">The rate of their points.</param>
internal sealed record StepMeasurement(EdgeResponse[] Edges, double PointsPerSecond) : Measurement
{
    // Of the time on each level, the end that gives its voltage.
    private const double SteadyShare = 0.25;

    // With this many edges at uneven times, two levels are noise from a shift register.
    private const int FewestRandomEdges = 16;

    public override string Kind => "step";

    /// <summary>The edge whose delay is nearest to the mean.</summary>
    public EdgeResponse Typical => Edges.MinBy(edge => Math.Abs((edge.DelayPoints / PointsPerSecond) - DelaySeconds!.Value))!;

    /// <summary>From 10% of the way to 90%.</summary>
    public double RiseSeconds => Edges.Average(edge => edge.RisePoints) / PointsPerSecond;

    public double OvershootPercent => 100 * Edges.Average(edge => edge.Overshoot);

    /// <summary>From the input's edge. Null unless the output settled after most of the edges.</summary>
    public double? SettlingSeconds => 2 * Edges.Count(edge => edge.SettlingPoints is not null) > Edges.Length
        ? Edges.Average(edge => edge.SettlingPoints) / PointsPerSecond
        : null;

    /// <returns>Null unless the ADC pin carries steps between two levels.</returns>
    /// <exception cref="RefusedException">It does, but those cannot be measured.</exception>
    public static StepMeasurement? IfStepped(ProbedPins pins)
    {
        List<double> times = pins.Adc.IsTwoLevel ? EdgeTimes(pins.Adc.Values) : [];
        double[] periods = [.. times.Zip(times.Skip(2), (earlier, later) => later - earlier)];
        if (times.Count == 0 || (times.Count >= FewestRandomEdges && periods.Max() > 2 * periods.Min()))
        {
            return null;
        }

        // An edge near an end of the capture has too little on one side of it.
        Stretch[] levels = [.. times.Prepend(0).Zip(times.Append(pins.Length), pins.Adc.Whole.Between)];
        int Room(int edge) => Math.Min(levels[edge].Length, levels[edge + 1].Length);
        int mostRoom = Enumerable.Range(0, times.Count).Max(Room);
        double noise = new InputTrace(pins.Dac).Noise;
        EdgeResponse[] edges = [.. Enumerable.Range(0, times.Count).Where(edge => Room(edge) >= 0.75 * mostRoom).Select(edge =>
            new EdgeResponse(pins, times[edge], Steady(levels[edge]), Steady(levels[edge + 1]), noise))];
        if (edges.DistinctBy(edge => edge.IsInverted).Count() > 1)
        {
            throw new RefusedException(EdgeResponse.NotFollowed);
        }

        var measured = new StepMeasurement(edges, pins.PointsPerSecond)
        {
            DelaySeconds = edges.Average(edge => edge.DelayPoints) / pins.PointsPerSecond,
        };
        return measured with { Notes = [.. measured.Remarks()] };

        static Stretch Steady(Stretch level) => level.Share(1 - SteadyShare, 1);
    }

    // Where the input passes half way, on each swing from near one level to near the other.
    private static List<double> EdgeTimes(double[] values)
    {
        double half = (values.Where(value => value < 0).Median() + values.Where(value => value >= 0).Median()) / 2;
        List<double> times = [];
        int lastOnLevel = -1;
        foreach (int point in Enumerable.Range(0, values.Length).Where(point => Math.Abs(values[point]) > 0.5))
        {
            int direction = Math.Sign(values[point]);
            if (lastOnLevel >= 0 && direction != Math.Sign(values[lastOnLevel]))
            {
                double[] rising = Array.ConvertAll(values[lastOnLevel..(point + 1)], value => direction * value);
                times.Add(lastOnLevel + EdgeResponse.PointsBelow(rising, direction * half));
            }

            lastOnLevel = point;
        }

        return times;
    }

    private IEnumerable<string> Remarks()
    {
        if (Edges[0].IsInverted)
        {
            yield return "The output is inverted.";
        }

        if (SettlingSeconds is null)
        {
            double seconds = (Typical.Output.Length - Typical.EdgePoint) / PointsPerSecond;
            yield return $"The output does not settle within {100 * StepResponse.SettledShare:0}% of the step in the "
                + $"{seconds:G3} s after an edge, so its mean at the end of that time is taken as its level. "
                + "Use a larger step, or give it longer: a kernel that does not pass DC needs 800 readings.";
        }
    }
}
