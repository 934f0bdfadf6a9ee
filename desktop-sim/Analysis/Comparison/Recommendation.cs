namespace NanoUpsampler.Analysis;

/// <summary>
/// The kernels to use. Of those within 1 dB of the best that the output can show, one that passes DC, with the fewest taps.
/// </summary>
/// <param name="ForBoard">For the 8-bit DAC, among those that the board runs fastest.</param>
/// <param name="ForSixteenBits">For 16 bits, where time is no object.</param>
/// <param name="Robust">As <paramref name="ForBoard"/>, among those that pass DC and so suit a changing frequency.</param>
internal sealed record Recommendation(Score ForBoard, Score ForSixteenBits, Score Robust)
{
    /// <summary>The longest tables that the board has tuned loops for.</summary>
    public const int BoardTaps = 4;

    private const double UnnoticedDb = 1;

    /// <param name="ranking">The least error first.</param>
    public static Recommendation From(IReadOnlyList<Score> ranking)
    {
        Score[] affordable = [.. ranking.Where(score => score.Table.Taps <= BoardTaps)];
        return new(Cheapest(affordable, 8), Cheapest(ranking, 16), Cheapest([.. affordable.Where(score => score.Table.PassesDc)], 8));
    }

    private static Score Cheapest(IReadOnlyList<Score> ranking, int bits)
    {
        // A full-scale sine over the converter's own rounding.
        double converterDb = (6.02 * bits) + 1.76;
        double enoughDb = Math.Min(ranking[0].SnrDb, converterDb) - UnnoticedDb;
        var goodEnough = ranking.Where(score => score.SnrDb >= enoughDb);
        return goodEnough.OrderBy(score => !score.Table.PassesDc).ThenBy(score => score.Table.Taps).First();
    }
}
