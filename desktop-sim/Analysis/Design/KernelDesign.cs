namespace NanoUpsampler.Analysis;

/// <summary>The table with the best worst-case image rejection over a band, its phases summing to one.</summary>
/// <param name="Table">The result.</param>
/// <param name="Band">The highest frequency, in cycles per input sample.</param>
/// <param name="RippleLimitDb">The most that the gain was allowed to vary over the band.</param>
/// <param name="RejectionDb">The worst over the band, measured on the integer table.</param>
/// <param name="RippleDb">Peak to peak, measured on the integer table.</param>
internal sealed record KernelDesign(KernelTable Table, double Band, double RippleLimitDb, double RejectionDb, double RippleDb)
{
    // The gain is bounded at a grid of tones, and passes the bound a little between them.
    private const double RippleMargin = 0.97;

    /// <summary>Fewer taps cannot afford so flat a gain. One tap can only be the hold, whatever its droop.</summary>
    public static double UsualRippleDb(int taps) => taps switch
    {
        1 => 4,
        2 => 2,
        3 => 1,
        4 => 0.5,
        5 => 0.25,
        _ => 0.1,
    };

    /// <param name="band">Above 0 and below 0.5 cycles per input sample.</param>
    /// <param name="taps">Weights in each phase.</param>
    /// <param name="factor">Outputs for each input.</param>
    /// <param name="rippleLimitDb">Null for <see cref="UsualRippleDb"/>.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="RefusedException">No table meets that.</exception>
    public static KernelDesign Find(
        double band, int taps, int factor, double? rippleLimitDb = null, CancellationToken cancellation = default)
    {
        if (band is not (> 0 and < 0.5))
        {
            throw new RefusedException(
                $"The band must be above 0 and below 0.5 cycles per input sample, where a tone meets its first image, not {band}.");
        }

        if (factor == 1)
        {
            throw new RefusedException(
                $"Factor 1 makes no images, so there is nothing to design. Choose a factor from 2 to {KernelTable.MaxFactor}.");
        }

        double limitDb = rippleLimitDb ?? UsualRippleDb(taps);

        // An odd length has a whole delay. An even one rejects a little more, but would leave every written file half an output late.
        int length = (taps * factor) - (taps > 1 && taps * factor % 2 == 0 ? 1 : 0);
        var problem = new RejectionProblem(new TableSpace(factor, length), band);
        for (double margin = RippleMargin;
            margin > 0.5 && problem.Solve(margin * limitDb, cancellation) is double[] impulse && Fits(impulse, factor);
            margin *= 0.9)
        {
            long[] coefficients = [.. impulse.Select(weight => (long)Math.Round(weight * FirKernel.One))];
            KernelTable table = FirKernel.Build($"band{band}-taps{taps}", factor, coefficients, afterHold: false);
            var response = new FrequencyResponse(table);
            if (response.RippleDb(band) is var rippleDb && rippleDb <= limitDb)
            {
                return new(table, band, limitDb, response.WorstImageRejectionDb(band), rippleDb);
            }
        }

        throw new RefusedException(
            $"No {taps}-tap table at factor {factor} was found that is flat within {limitDb} dB up to f = {band}. "
                + "Give more --taps, a narrower --band or a larger --ripple.");
    }

    private static bool Fits(double[] impulse, int factor) =>
        impulse.Index()
            .GroupBy(weight => weight.Index % factor)
            .All(phase => phase.Sum(weight => Math.Abs(weight.Item)) < KernelTable.MaxPhaseGain);
}
