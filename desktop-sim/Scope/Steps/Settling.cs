namespace NanoUpsampler.Scope;

/// <summary>The tail of the DAC's edge: the share of a jump that is still to come, which fades exponentially through the step.</summary>
/// <param name="Share">At the start of the step.</param>
/// <param name="TimeSteps">The time constant.</param>
internal readonly record struct Settling(double Share, double TimeSteps)
{
    private static readonly double[] TrialTimes = [0.04, 0.06, 0.08, 0.1, 0.125, 0.15, 0.18, 0.21, 0.25, 0.3, 0.35, 0.42, 0.5];

    public static Settling None => new(0, 1);

    public double Remaining(double phase) => Share == 0 ? 0 : Share * Math.Exp(-phase / TimeSteps);

    /// <summary>Fits the slope within the steps to the jump that began each.</summary>
    public static Settling Measure(double[] values, StepGrid grid, int firstStep, Stretch[] flats, double[] levels, double pointVariance)
    {
        // A tail must stand five standard deviations clear of the noise.
        (Settling best, double mostExplained) = (None, 25 * pointVariance);
        foreach (double time in TrialTimes)
        {
            (double product, double energy, double fade) = (0, 0, Math.Exp(-1 / (time * grid.Period)));
            for (int step = 1; step < levels.Length; step++)
            {
                Stretch flat = flats[step];
                double tail = (levels[step - 1] - levels[step]) * Math.Exp(-(grid.StepAt(flat.Start) - firstStep - step) / time);
                (double tails, double misses) = (0, 0);
                for (int point = flat.Start; point < flat.End; point++, tail *= fade)
                {
                    tails += tail;
                    misses += values[point] - levels[step];
                    product += tail * (values[point] - levels[step]);
                    energy += tail * tail;
                }

                product -= tails * misses / flat.Length;
                energy -= tails * tails / flat.Length;
            }

            if (product > 0 && product < 2 * energy && product * product / energy > mostExplained)
            {
                (best, mostExplained) = (new(product / energy, time), product * product / energy);
            }
        }

        return best;
    }
}
