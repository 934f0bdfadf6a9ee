namespace NanoUpsampler.Tests.Scope;

/// <summary>The bench model's own kernels, from their definitions. Nothing here comes from the product.</summary>
internal static class BenchKernels
{
    /// <summary>The simplest first.</summary>
    public static readonly string[] Names =
    [
        "hold", "linear", "min-norm", "parabola", "sinc-lobe", "sine-lobe",
        "lagrange2", "lagrange3", "lagrange4", "lagrange5", "lagrange6", "lagrange7", "lagrange8",
        "cic2", "cic3", "cic4", "cic5", "halfband",
    ];

    private static readonly int[][] HalfbandStages = [[10003, -2360, 666, -117], [9669, -1707, 230], [9241, -1049], [9222, -1030]];

    /// <summary>The impulse response, from its first weight that is not zero to its last.</summary>
    public static double[] Impulse(string name, int factor)
    {
        double[] padded = name switch
        {
            "hold" => Boxcars(1, factor),
            "linear" => Boxcars(2, factor),
            "min-norm" => Sampled(1, factor, t => 1 - (t * (1 + t) / 2)),
            "parabola" => Sampled(1, factor, t => (1 - t) * (1 + t)),
            "sinc-lobe" => Sampled(1, factor, t => t == 0 ? 1 : Math.Sin(Math.PI * t) / (Math.PI * t)),
            "sine-lobe" => Sampled(1, factor, t => Math.Cos(Math.PI * t / 2)),
            "halfband" => Halfbands(factor),
            "linear+comp" => Compensated(2, factor),
            "hold+comp" => Compensated(1, factor),
            ['c', .., char stages] => Boxcars(stages - '0', factor),
            _ => Sampled(5, factor, t => (Lagrange(name[^1] - '0', t - 1e-10) + Lagrange(name[^1] - '0', t + 1e-10)) / 2),
        };
        return padded[Array.FindIndex(padded, IsWeight)..(Array.FindLastIndex(padded, IsWeight) + 1)];

        static bool IsWeight(double value) => Math.Abs(value) > 1e-9;
    }

    public static string SimplestName(string name, int factor)
    {
        double[] wanted = Impulse(name, factor);
        return Names.FirstOrDefault(
            other => Impulse(other, factor) is var impulse && impulse.Length == wanted.Length && impulse.Zip(wanted).All(
                pair => Math.Abs(pair.First - pair.Second) < 1e-7),
            name);
    }

    private static double[] Sampled(int reach, int factor, Func<double, double> h) =>
        [.. Enumerable.Range(-reach * factor, (2 * reach * factor) + 1).Select(n => h(Math.Abs((double)n / factor)))];

    private static double Lagrange(int points, double t)
    {
        int[] nearest = [.. Enumerable.Range(-10, 21).OrderBy(point => Math.Abs(point - t)).Take(points)];
        return nearest.Contains(0) ? nearest.Where(point => point != 0).Aggregate(1.0, (weight, point) => weight * (1 - (t / point))) : 0;
    }

    private static double[] Boxcars(int stages, int factor) => stages == 1
        ? [.. Enumerable.Repeat(1.0, factor)]
        : Filter(Boxcars(stages - 1, factor), 1, [.. Enumerable.Repeat(1.0 / factor, factor)]);

    // Three taps that cancel the droop at a sixth of the input rate.
    private static double[] Compensated(int stages, int factor)
    {
        double side = 1 - Math.Pow(2 * factor * Math.Sin(Math.PI / 6 / factor), stages);
        return Filter([side, 1 - (2 * side), side], factor, Boxcars(stages, factor));
    }

    private static double[] Halfbands(int factor)
    {
        double[] response = [1];
        for (int stage = 0; 2 << stage <= factor; stage++)
        {
            int[] side = HalfbandStages[Math.Min(stage, 3)];
            int reach = (2 * side.Length) - 1;
            response = Filter(
                response,
                2,
                [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(n => n == 0 ? 1 : n % 2 == 0 ? 0 : side[Math.Abs(n) / 2] / 16384.0)]);
        }

        return response;
    }

    private static double[] Filter(double[] signal, int spacing, double[] taps)
    {
        double[] result = new double[((signal.Length - 1) * spacing) + taps.Length];
        for (int n = 0; n < signal.Length * taps.Length; n++)
        {
            (int sample, int tap) = Math.DivRem(n, taps.Length);
            result[(sample * spacing) + tap] += signal[sample] * taps[tap];
        }

        return result;
    }
}
