using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>One channel of a capture, scaled to run from -1 to 1. Every level and noise in the fitting is in these units.</summary>
internal sealed class Pin
{
    private const int SpectrumPoints = 1 << 15;

    // A clean square wave has only two values, and their distance is not the oscilloscope's step.
    private const double CoarsestStep = 0.13;

    public Pin(double[] samples)
    {
        (double low, double high) = (samples.Min(), samples.Max());
        HalfSwing = high > low ? (high / 2) - (low / 2) : 1;
        Middle = (low / 2) + (high / 2);
        Values = Array.ConvertAll(samples, sample => (sample - Middle) / HalfSwing);
        ScopeStep = SmallestGap(Values);
        IsTwoLevel = Values.Count(value => Math.Abs(value) > 0.5) > 0.85 * Values.Length;

        // White noise changes from point to point by twice its variance. A signal changes by much less.
        double mean = Mean(Values);
        double changes = Values.Skip(1).Select((value, point) => Square(value - Values[point])).Sum();
        IsLive = Values.Sum(value => Square(value - mean)) > changes + (Values.Length * Square(ScopeStep));
    }

    private Pin(Pin source, double[] values)
    {
        Values = values;
        (Middle, HalfSwing, ScopeStep) = (source.Middle, source.HalfSwing, source.ScopeStep);
        (IsLive, IsTwoLevel) = (source.IsLive, source.IsTwoLevel);
    }

    public double[] Values { get; }

    /// <summary>What 0 stands for, in the file's units.</summary>
    public double Middle { get; }

    /// <summary>What 1 stands for, in the file's units.</summary>
    public double HalfSwing { get; }

    /// <summary>The resolution of the instrument, or 0 if the values do not show it.</summary>
    public double ScopeStep { get; }

    /// <summary>Whether there is more here than noise.</summary>
    public bool IsLive { get; }

    /// <summary>Whether it keeps to two levels, as a square wave does.</summary>
    public bool IsTwoLevel { get; }

    public Stretch Whole => new(0, Values.Length);

    public ReadOnlySpan<double> this[Stretch stretch] => Values.AsSpan(stretch.Start, stretch.Length);

    /// <summary>Each run of <paramref name="points"/> points as its mean.</summary>
    public Pin Averaged(int points) => points == 1 ? this : new(this, Average(Whole, points));

    public double[] Average(Stretch stretch, int points) =>
        [.. Enumerable.Range(0, stretch.Length / points).Select(run => Mean(Values.AsSpan(stretch.Start + (run * points), points)))];

    /// <summary>The stretch of that length where the signal moves fastest, which is where kernels differ most.</summary>
    public Stretch Busiest(Stretch within, double points)
    {
        if (points >= within.Length)
        {
            return within;
        }

        const int Runs = 512;
        int run = Math.Max(1, (int)points / Runs);
        double[] means = Average(within, run);
        double[] changes = [.. means.Zip(means.Skip(1), (before, after) => Square(after - before))];
        int span = Math.Min((int)points / run, changes.Length);
        var starts = Enumerable.Range(0, ((changes.Length - span) / 32) + 1).Select(place => 32 * place);
        int first = starts.MaxBy(start => Mean(changes.AsSpan(start, span)));
        return within.Between(within.Start + (first * run), within.Start + (first * run) + points);
    }

    /// <summary>The period, in points, of the strongest tone.</summary>
    public double MainPeriod(Stretch stretch)
    {
        int run = ((stretch.Length - 1) / SpectrumPoints) + 1;
        double[] magnitudes = Magnitudes(Average(stretch, run));
        int peak = Enumerable.Range(1, magnitudes.Length - 2).MaxBy(bin => magnitudes[bin]);
        return 2.0 * magnitudes.Length * run / Math.Max(1, peak + Vertex(magnitudes[peak - 1], magnitudes[peak], magnitudes[peak + 1]));
    }

    private static double SmallestGap(double[] values)
    {
        int stride = (values.Length / SpectrumPoints) + 1;
        double[] sorted = [.. values.Where((_, point) => point % stride == 0).Order()];
        var gaps = sorted.Zip(sorted.Skip(1), (below, above) => above - below);
        return gaps.Where(gap => gap is > 1e-9 and < CoarsestStep).DefaultIfEmpty().Min();
    }
}
