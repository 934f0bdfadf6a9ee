namespace NanoUpsampler.Scope;

/// <summary>
/// What the bias adds to the output of a kernel that does not pass DC. It may be fixed, still settling, or following the
/// signal a little.
/// </summary>
internal static class BiasRipple
{
    private const int Degree = 4;

    /// <summary>One over the variance of each term's size.</summary>
    public static readonly double[] Priors = [0.01, 10, 30, 100, 300, 1e4];

    /// <summary>Each term, by level: polynomials in time, then the running sum of the input.</summary>
    public static double[][] Terms(Polyphase layout, Candidate kernel, double[] readings, bool[] counts)
    {
        if (kernel.BiasShares is not double[] shares)
        {
            return [];
        }

        // Beyond the levels that count, the bias stays where it was: a polynomial would run away.
        (int Oldest, int Phase)[] places = [.. Enumerable.Range(0, counts.Length).Select(layout.Locate)];
        int first = places[Math.Max(0, Array.IndexOf(counts, true))].Oldest + kernel.Taps - 1;
        int last = places[Math.Max(0, Array.LastIndexOf(counts, true))].Oldest + kernel.Taps;
        double Chebyshev(int degree, int input) =>
            Math.Cos(degree * Math.Acos(Math.Clamp((2.0 * (input - first) / (last - first)) - 1, -1, 1)));

        double mean = readings.Average();
        double sum = 0;
        double[][] byInput =
        [
            .. Enumerable.Range(0, Degree + 1).Select(degree => readings.Select((_, input) => Chebyshev(degree, input)).ToArray()),
            Array.ConvertAll(readings, reading => sum += reading - mean),
        ];
        return Array.ConvertAll(byInput,
            term => Array.ConvertAll(places, place => shares[place.Phase] * term[place.Oldest + kernel.Taps - 1]));
    }
}
