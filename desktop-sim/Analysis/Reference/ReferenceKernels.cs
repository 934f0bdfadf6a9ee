namespace NanoUpsampler.Analysis;

/// <summary>The built-in kernels from their formulas, in double. They share no code with the integer tables that they check.</summary>
internal static class ReferenceKernels
{
    private static readonly double[][] HalfbandSides =
    [
        [10003, -2360, 666, -117],
        [9669, -1707, 230],
        [9241, -1049],
        [9222, -1030],
    ];

    /// <summary>Lagrange's h(t). Where an odd kernel jumps, it is the mean of both sides.</summary>
    private static double LagrangeAt(int points, double t)
    {
        double start = t - (points / 2.0);
        return (Basis((int)Math.Ceiling(start)) + Basis((int)Math.Floor(start) + 1)) / 2;

        double Basis(int first) => first > 0 || first + points <= 0
            ? 0
            : Enumerable.Range(first, points).Where(point => point != 0).Aggregate(1.0, (product, point) => product * (point - t) / point);
    }

    public static double[] Convolve(double[] left, double[] right)
    {
        double[] result = new double[left.Length + right.Length - 1];
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
            {
                result[i + j] += left[i] * right[j];
            }
        }

        return result;
    }

    public static double[] Sample(Func<double, double> h, int factor, int reach) =>
        [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(n => h(Math.Abs(n) / (double)factor))];

    public static double[] Lagrange(int points, int factor) =>
        Sample(t => LagrangeAt(points, t), factor, (points * factor / 2) - (points % 2 == 0 ? 1 : 0));

    public static double[] Cic(int stages, int factor, bool compensated)
    {
        double[] boxcar = [.. Enumerable.Repeat(1.0 / factor, factor)];
        double[] start = compensated ? StuffZeros(Compensator(stages, factor), factor) : [1];
        return [.. Enumerable.Repeat(boxcar, stages).Aggregate(start, Convolve).Select(weight => weight * factor)];
    }

    // The cosine series c0 + 2·c1·cos(2πf) + 2·c2·cos(4πf) that inverts the droop at f = 0, 1/6 and, with c2, 1/4.
    private static double[] Compensator(int stages, int factor)
    {
        double Inverse(double f) => Math.Pow(factor * double.SinPi(f / factor) / double.SinPi(f), stages);

        double c2 = stages <= 2 ? 0 : (1 - (2 * Inverse(1.0 / 6)) + Inverse(0.25)) / 2;
        double c1 = 1 - Inverse(1.0 / 6) - (3 * c2);
        double c0 = 1 - (2 * c1) - (2 * c2);
        return stages <= 2 ? [c1, c0, c1] : [c2, c1, c0, c1, c2];
    }

    public static double[] Halfband(int factor)
    {
        double[] impulse = [1];
        for (int stage = 0; stage < int.Log2(factor); stage++)
        {
            double[] side = StuffZeros([.. HalfbandSides[Math.Min(stage, HalfbandSides.Length - 1)].Select(weight => weight / 16384)], 2);
            impulse = Convolve(StuffZeros(impulse, 2), [.. side.Reverse(), 1, .. side]);
        }

        return impulse;
    }

    private static double[] StuffZeros(double[] weights, int factor) =>
        [.. Enumerable.Range(0, ((weights.Length - 1) * factor) + 1).Select(n => n % factor == 0 ? weights[n / factor] : 0)];
}
