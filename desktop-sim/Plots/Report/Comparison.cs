using NanoUpsampler.Analysis;

namespace NanoUpsampler.Plots;

/// <summary>A comparison's results in words and cells, the same for the terminal and for the page.</summary>
/// <param name="Source">The signal, or the file and its channel.</param>
/// <param name="RateHz">The rate of the samples that the kernels are given, if it is known.</param>
/// <param name="Reference">What they were given.</param>
/// <param name="KernelSet">Which were run.</param>
/// <param name="Ranking">How they did, the best first.</param>
/// <param name="Part">The part of a file that was used.</param>
internal sealed record Comparison(
    string Source, double? RateHz, ReferenceSignal Reference, KernelSet KernelSet, Score[] Ranking, LoudestPart? Part)
{
    private const double HopelessDb = 10;

    public static string[] Headings => ["#", "Kernel", "SNR dB", "Squared error", "THD", "Image rejection dB", "Droop dB", "Delay", "Taps"];

    public Recommendation Picks { get; } = Recommendation.From(Ranking);

    /// <summary>Null if the board can hold the rate.</summary>
    public string? RateAdvice { get; init; }

    /// <summary>The ranking, with each table once.</summary>
    public Score[] Distinct { get; } = [.. Ranking.Where(score => score.SameAs is null)];

    public string Title => $"{Source}, at factor {Reference.Factor}"
        + (RateHz is double rateHz ? $": {rateHz:G7} Hz in, {rateHz * Reference.Factor:G7} Hz out" : "");

    public IEnumerable<string[]> Rows => Distinct.Select((score, index) => new[]
    {
        $"{index + 1}",
        score.Name,
        $"{score.SnrDb:0.0}",
        score.SquaredError is 0 or (>= 1e-3 and < 1e4) ? $"{score.SquaredError:0.0000}" : $"{score.SquaredError:0.00e0}",
        score.Thd is double thd ? $"{thd:0.0000}" : "-",
        $"{score.ImageRejectionDb:0.0}",
        $"{score.DroopDb:0.00;-0.00;0.00}",
        $"{score.Table.DelayOutputs()}",
        $"{score.Table.Taps}",
    });

    public IEnumerable<string> Notes()
    {
        if (Part is (var samples, var first, var searched))
        {
            string seconds = RateHz * Reference.Factor is double fileHz
                ? $" ({first / fileHz:G4} to {(first + samples.Length) / fileHz:G4} s)"
                : "";
            string which = searched > samples.Length ? $", the loudest part of the {searched} that were read" : "";
            yield return $"Used samples {first + 1} to {first + samples.Length}{seconds}{which}. "
                + $"One in {Reference.Factor} is kept, and their mean is the bias.";
        }

        string span = Reference.SineFrequency is null ? $"{Reference.Count} outputs" : "one cycle at amplitude 1";
        yield return $"Squared error is summed over {span}, before any converter's rounding. Delay is in outputs, and is taken out.";
        if (Array.Exists(Distinct, score => score.HasHalfDelay))
        {
            yield return "Where a delay ends in .5, the output is compared with the signal midway between its samples, "
                + "so the half costs nothing here. A file written with such a kernel is half an output late.";
        }

        if (Reference.SineFrequency is double frequency && !Score.ImagedHarmonics(frequency, Reference.Factor).Any())
        {
            yield return "THD counts harmonics 2 to 10, and this tone's images fall on none of them: go by image rejection.";
        }

        var twins = Ranking.Where(score => score.SameAs is not null).GroupBy(score => score.SameAs, score => score.Name);
        yield return $"The same table: {string.Join("; ", twins.Select(names => string.Join(" = ", names.Prepend(names.Key))))}.";
        foreach (var (_, reason) in KernelSet.Skipped)
        {
            yield return $"Skipped: {reason}";
        }
    }

    public IEnumerable<string> Advice()
    {
        var (board, sixteenBits, robust) = Picks;
        yield return $"Recommendation: {Brief(board)} for the board. "
            + $"On its 8-bit DAC, no kernel of up to {Recommendation.BoardTaps} taps is noticeably better.";
        if (board != robust)
        {
            yield return $"{board.Name} does not pass DC, and is poor on slow signals. If the frequency can change, use {Brief(robust)}.";
        }

        if (sixteenBits != board)
        {
            yield return $"For 16 bits, where there is time for more taps, use {Brief(sixteenBits)}.";
        }

        if (Ranking[0].SnrDb < HopelessDb)
        {
            yield return "No kernel does well, since too much happens between the inputs: "
                + $"{(Part is null ? "raise --rate" : "use a smaller --factor")}, or filter the signal first.";
        }

        if (RateAdvice is not null)
        {
            yield return RateAdvice;
        }
    }

    private static string Brief(Score score) =>
        $"{score.Name} ({score.SnrDb:0.0} dB, {score.Table.Taps} {(score.Table.Taps == 1 ? "tap" : "taps")})";
}
