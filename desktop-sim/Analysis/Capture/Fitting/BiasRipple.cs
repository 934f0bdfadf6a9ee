namespace NanoUpsampler.Analysis.Capture;

/// <summary>What the bias adds to the output of a kernel that does not pass DC. It may be fixed, still settling, or following the signal a little.</summary>
internal static class BiasRipple
{
    private const int Degree = 4;

    /// <summary>One over the variance of each term's size.</summary>
    public static readonly double[] Priors = [0.01, 10, 30, 100, 300, 1e4];

    /// <summary>Each term, by level: polynomials in time, then the running sum of the input.</summary>
    public static double[][] Terms(Polyphase layout, Candidate kernel, double[] readings, int levels)
    {
        if (kernel.BiasShares is not double[] shares)
        {
            return [];
        }

        double mean = readings.Average();
        double sum = 0;
        double[][] byInput =
        [
            .. Enumerable.Range(0, Degree + 1).Select(degree => readings.Select((_, input) => Math.Cos(degree * Math.Acos((2.0 * input / readings.Length) - 1))).ToArray()),
            Array.ConvertAll(readings, reading => sum += reading - mean),
        ];
        (int Oldest, int Phase)[] places = [.. Enumerable.Range(0, levels).Select(layout.Locate)];
        return Array.ConvertAll(byInput, term => Array.ConvertAll(places, place => shares[place.Phase] * term[place.Oldest + kernel.Taps - 1]));
    }
}
