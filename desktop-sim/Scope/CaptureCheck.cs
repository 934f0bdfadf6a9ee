using MathNet.Numerics.Statistics;
using static NanoUpsampler.Scope.Advice;

namespace NanoUpsampler.Scope;

/// <summary>Judges an oscilloscope's capture of the board's ADC and DAC pins.</summary>
/// <param name="channels">Of one length, and sampled together.</param>
/// <param name="pointsPerSecond">The oscilloscope's rate.</param>
/// <param name="isVolts">False where the values are fractions of full scale.</param>
internal sealed class CaptureCheck(IReadOnlyList<double[]> channels, double pointsPerSecond, bool isVolts)
{
    /// <summary>The most values, over all channels, that are held in memory.</summary>
    public const long MostValues = 50_000_000;

    private const int FewestPoints = 100;
    private const int MostPairs = 3;
    private const int EnoughPointsAStep = 64;
    private const double DacSpanVolts = 3.06;
    private const double FlatShare = 0.2;

    /// <summary>The ADC pin's channel, from 0; null to find it.</summary>
    public int? Adc { get; init; }

    public int? Dac { get; init; }

    public Claims Claims { get; init; } = new();

    public CancellationToken Cancellation { get; init; }

    public static void ThrowIfTooLarge(long values)
    {
        if (values > MostValues)
        {
            throw new RefusedException(
                $"The capture has {values} values, and at most {MostValues} can be held. "
                    + "Save fewer points, or name the two channels with --adc and --dac.");
        }
    }

    public Verdict Run()
    {
        if (channels.Count < 2 || (Adc is not null && Adc == Dac))
        {
            throw new RefusedException(channels.Count < 2
                ? "The capture has one channel, and check needs two: the ADC pin and the DAC pin."
                : "The ADC pin and the DAC pin must be two different channels.");
        }

        if (channels[0].Length < FewestPoints)
        {
            return Verdict.Inconclusive($"The capture is too short, at {channels[0].Length} points. Capture {GoodLength}.");
        }

        Channel[] found = [.. channels.Select(Examine)];
        int[] indexes = [.. Enumerable.Range(0, found.Length)];
        Probes[] allowed = [.. indexes.SelectMany(adc => indexes.Select(dac => new Probes(found[adc], found[dac], (adc, dac))))
            .Where(probes => probes.Indexes is var (adc, dac) && adc != dac && adc == (Adc ?? adc) && dac == (Dac ?? dac))];
        Probes[] hopeful = [.. allowed.Where(probes => probes.Adc.CanFeed(probes.Dac))];
        Verdict? first = null;
        foreach (Probes probes in hopeful.Length <= 1 ? hopeful : hopeful.OrderBy(Unexplained).Take(MostPairs))
        {
            var (pins, grids) = Prepare(probes);
            Findings findings = new Investigation(pins, Claims, Cancellation).Run(grids);
            Verdict verdict = new VerdictRules(pins, Claims, probes.Dac.Clarity).Decide(findings);
            verdict = verdict.Overlay is null ? verdict : verdict with { Channels = probes.Indexes };
            if (findings.IsSettled)
            {
                return verdict;
            }

            first ??= verdict;
        }

        return first ?? WithoutSteps(allowed);
    }

    private static Verdict WithoutSteps(Probes[] allowed)
    {
        // With under three cycles, the whole capture might lie within one step.
        Probes[] fed = [.. allowed.Where(probes => probes.Adc is { Pin.IsLive: true, HasSteps: false })];
        static bool HasCycles(Pin adc) => adc.MainPeriod(adc.Whole) < adc.Whole.Length / 3.0;
        static double Size(Pin pin) => pin.HalfSwing * pin.Values.PopulationStandardDeviation();
        static bool IsFlat(Pin dac, Pin adc) => !dac.IsLive && Size(dac) < FlatShare * Size(adc);
        if (fed.Length > 0 && fed.All(probes => IsFlat(probes.Dac.Pin, probes.Adc.Pin) && HasCycles(probes.Adc.Pin)))
        {
            const string Dead = "The DAC pin is flat throughout, while the ADC pin carries a signal. "
                + "Check that the board runs, and that the probe is on its DAC pin.";
            return Verdict.Mismatch(Dead) with { Channels = fed[0].Indexes };
        }

        return Verdict.Inconclusive(
            !allowed.Any(probes => probes.Adc.Pin.IsLive && probes.Dac.Pin.IsLive)
                ? "There is no signal on one pin or both, or too few points to tell it from noise. "
                    + $"Check the probes, and capture {GoodLength}, of {GoodSignal}."
            : allowed.Any(probes => probes.Dac.HasSteps)
                ? "Both channels show steps, so neither can be taken for the ADC pin. "
                    + $"Probe that pin, and feed it {GoodSignal}."
            : allowed.Any(probes => probes.Adc.HasSteps)
                ? "The steps are on the channel that was named as the ADC pin. Swap --adc and --dac, or leave them out."
            : NoSteps);
    }

    private Channel Examine(double[] samples)
    {
        Cancellation.ThrowIfCancellationRequested();
        return new Channel(samples);
    }

    private double Unexplained(Probes probes)
    {
        Cancellation.ThrowIfCancellationRequested();
        var (pins, grids) = Prepare(probes);
        Stretch busiest = pins.Dac.Busiest(pins.Dac.Whole, 2048 * grids[0].Period);
        return new Search(new Evidence(pins, grids[0], busiest), Claims).Lag?.Unexplained ?? 1;
    }

    private (PinPair Pins, StepGrid[] Grids) Prepare(Probes probes)
    {
        int run = Math.Max(1, (int)(probes.Dac.Grids[0].Period / EnoughPointsAStep));
        double codeSize = (isVolts ? DacSpanVolts : 2) / 255;
        var pins = new PinPair(probes.Adc.Pin.Averaged(run), probes.Dac.Pin.Averaged(run), pointsPerSecond / run, codeSize);
        return (pins, [.. probes.Dac.Grids.Select(grid => grid.Averaged(run))]);
    }

    private sealed record Probes(Channel Adc, Channel Dac, (int Adc, int Dac) Indexes);
}
