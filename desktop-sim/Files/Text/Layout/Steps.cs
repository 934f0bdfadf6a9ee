namespace NanoUpsampler.Files.Text;

/// <summary>How a column moves from row to row at the start of a file. A few damaged or missing rows do not change it.</summary>
/// <param name="Count">The steps looked at.</param>
/// <param name="Usual">The usual step, with its sign; 0 if the column stands still.</param>
/// <param name="OneWay">The column keeps going one way, as time does.</param>
/// <param name="Even">Nearly every step is the usual one.</param>
internal sealed record Steps(int Count, double Usual, bool OneWay, bool Even)
{
    public bool Rise => OneWay && Usual > 0;

    /// <summary>It goes up and down, as a signal does.</summary>
    public bool Wander => !OneWay && Usual != 0;

    public static Steps Of(double[] values)
    {
        double[] steps = [.. values.Skip(1).Zip(values, (next, value) => next - value)];
        int direction = steps.Sum(Math.Sign) < 0 ? -1 : 1;
        double[] forward = [.. steps.Select(step => step * direction).Where(step => step > 0).Order()];
        if (forward.Length == 0)
        {
            return new Steps(steps.Length, 0, false, false);
        }

        // The mean of the steps near the median, since rounded times alternate between two lengths.
        double median = forward[(forward.Length - 1) / 2];
        double[] usual = [.. forward.Where(step => step > median * 0.4 && step < median * 1.75)];
        int backward = steps.Count(step => step * direction < 0);
        return new Steps(
            steps.Length,
            direction * usual.Average(),
            OneWay: (backward <= steps.Length / 16 && forward.Length * 4 >= steps.Length) || (backward == 0 && forward.Length >= 16),
            Even: forward.Count(step => Math.Abs(step - median) < median * 0.01) * 8 >= steps.Length * 7);
    }
}
