namespace NanoUpsampler.Analysis;

/// <summary>
/// The least worst-case image power over a band, with the gain kept within a ripple. Without that bound the gain would
/// collapse, and take the images with it. A point is (the mix of directions, the lowest gain, the worst power, 1).
/// </summary>
internal sealed class RejectionProblem
{
    // Two costs that only tell past 115 dB, beyond what 16 bits show. There they spend spare taps on a flat gain and small weights.
    private const double GainErrorWeight = 1e-4;
    private const double SizeWeight = 1e-6;

    private readonly TableSpace _space;
    private readonly ToneModel[] _tones;
    private readonly Quadratic _size;
    private readonly int _lowestGain;
    private readonly int _worstPower;
    private readonly int _one;

    public RejectionProblem(TableSpace space, double band)
    {
        _space = space;
        (_lowestGain, _worstPower, _one) = (space.Directions.Count, space.Directions.Count + 1, space.Directions.Count + 2);

        // Ripples crowd toward the band's edge, so the tones do too.
        int count = 24 + (int)(10 * band * space.Start.Length / space.Factor);
        _tones = [.. Enumerable.Range(0, count + 1)
            .Select(tone => ToneModel.Of(space, band * double.SinPi(tone / (2.0 * count))))
            .Select(tone => new ToneModel(Widen(tone.Gain), Array.ConvertAll(tone.Images, Widen)))];
        var sizes = Enumerable.Range(0, _lowestGain).Select(index => Unit(index, SizeWeight / Math.Sqrt(space.Factor)));
        _size = new(Unit(_one, SizeWeight * SizeWeight), [.. sizes]);
    }

    /// <returns>The impulse response, or null if no table this flat was found.</returns>
    public double[]? Solve(double rippleDb, CancellationToken cancellation)
    {
        double ratio = Math.Pow(10, rippleDb / 20);
        double[]? point = FlatEnough(ratio);
        if (point is null)
        {
            return null;
        }

        // Rejection is images over gain, which is not convex: each pass divides by the gains of the one before.
        for (int pass = 0; pass < (rippleDb > 1 ? 4 : rippleDb > 0.15 ? 2 : 1); pass++)
        {
            point = Minimise(point, ratio, cancellation);
        }

        return _space.At(point);
    }

    private static double[] Widen(double[] row) => [.. row[..^1], 0, 0, row[^1]];

    private static double[] Scaled(double[] row, double scale) => Array.ConvertAll(row, value => value * scale);

    private static double[] Minus(double[] left, double[] right) => [.. left.Zip(right, (first, second) => first - second)];

    // Least squares, with ever more weight on the gain, gives a start inside the ripple.
    private double[]? FlatEnough(double ratio)
    {
        for (double weight = 1e-2; weight < 1e6; weight *= 10)
        {
            double[] point = Unit(_one);
            var newton = new NewtonStep(point);
            newton.Add(_size, _tones.Length);
            foreach (ToneModel tone in _tones)
            {
                newton.Add(new(Unit(_one, 0), [.. tone.Images, GainError(tone, weight)]), 1);
            }

            Vectors.AddScaled(point, 1, newton.Solve().Step);
            double[] gains = Gains(point);
            if (gains.Max() < ratio * gains.Min())
            {
                point[_lowestGain] = (gains.Min() + (gains.Max() / ratio)) / 2;
                return point;
            }
        }

        return null;
    }

    private double[] Minimise(double[] start, double ratio, CancellationToken cancellation)
    {
        Quadratic[] powers = [.. _tones.Zip(Gains(start), (tone, gain) =>
            new Quadratic(Unit(_worstPower, -1), [.. tone.Images.Select(row => Scaled(row, 1 / gain)), GainError(tone, GainErrorWeight)]))];
        Quadratic[] constraints =
        [
            .. powers,
            .. _tones.Select(tone => new Quadratic(Minus(Unit(_lowestGain), tone.Gain))),
            .. _tones.Select(tone => new Quadratic(Minus(tone.Gain, Unit(_lowestGain, ratio)))),
        ];
        start[_worstPower] = 0;
        start[_worstPower] = (2 * powers.Max(power => power.At(start))) + _size.At(start);
        Quadratic objective = _size with { Linear = Minus(_size.Linear, Unit(_worstPower, -1)) };
        return new BarrierSolver(objective, constraints, cancellation).Minimise(start);
    }

    private double[] Gains(double[] point) => Array.ConvertAll(_tones, tone => Vectors.Dot(tone.Gain, point));

    private double[] GainError(ToneModel tone, double weight) => Scaled(Minus(tone.Gain, Unit(_one)), weight);

    private double[] Unit(int index, double value = 1)
    {
        double[] vector = new double[_one + 1];
        vector[index] = value;
        return vector;
    }
}
