namespace NanoUpsampler.Scope.Measuring;

/// <summary>Finds the two pins in a capture, tells what the ADC was fed, and measures what came out.</summary>
/// <param name="channels">Of one length, and sampled together.</param>
/// <param name="pointsPerSecond">The oscilloscope's rate.</param>
internal sealed class CaptureMeasurement(IReadOnlyList<double[]> channels, double pointsPerSecond)
{
    private const int FewestPoints = 100;
    private const int MostChannels = 4;

    /// <summary>The ADC pin's channel, from 0; null to find it.</summary>
    public int? Adc { get; init; }

    public int? Dac { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <exception cref="RefusedException">The capture cannot be measured. The message says why.</exception>
    public Measurement Run()
    {
        Pin[] pins = [.. channels.Select(samples => new Pin(samples))];
        List<string> refusals = [];

        // A generator's sync output is square whatever its signal is, so pins of one kind are tried first.
        (int Adc, int Dac)[] allowed = Pairs(pins);
        var kinds = allowed.GroupBy(pair => pins[pair.Adc].IsTwoLevel == pins[pair.Dac].IsTwoLevel).OrderByDescending(kind => kind.Key);
        Measurement[] measured = kinds.Select(pairs => pairs.Select(TryPair).OfType<Measurement>().ToArray())
            .FirstOrDefault(found => found.Length > 0) ?? throw new RefusedException(Reason());

        // A tone and its images, taken backwards, can pass for several tones.
        bool hasTone = measured.OfType<ToneMeasurement>().Any();
        Measurement[] likely = Array.FindAll(measured, found => !found.LooksSwapped && (found is ToneMeasurement) == hasTone);
        return likely switch
        {
            [] => measured[0].Noting("The two pins look swapped. Check --adc and --dac."),
            [var only] => only,
            _ => likely[0].Noting("The capture does not show which pin is which, so the file's order is taken. Give --adc and --dac."),
        };

        string Reason() => allowed is not [var (adc, dac)] ? refusals.Find(refusal => refusal != Measurement.Backwards) ?? refusals[0]
            : TryPair((dac, adc)) is null ? refusals[0]
            : "The DAC pin seems to feed the ADC pin. Swap --adc and --dac.";

        Measurement? TryPair((int Adc, int Dac) pair)
        {
            Cancellation.ThrowIfCancellationRequested();
            try
            {
                return Measure(new ProbedPins(pins[pair.Adc], pins[pair.Dac], pointsPerSecond)) with { Channels = pair };
            }
            catch (RefusedException refusal)
            {
                refusals.Add(refusal.Message);
                return null;
            }
        }
    }

    private static Measurement Measure(ProbedPins whole)
    {
        var (pins, note) = whole.Shortened();
        Measurement measured = StepMeasurement.IfStepped(pins) ?? ToneMeasurement.IfTone(pins) ?? (Measurement)WidebandMeasurement.Of(pins);
        return measured.Noting(note);
    }

    // In the file's order.
    private (int Adc, int Dac)[] Pairs(Pin[] pins)
    {
        int[] live = [.. Enumerable.Range(0, pins.Length).Where(index => pins[index].IsLive)];
        string? refusal = pins.Length < 2 ? "It has one channel, and two are needed: the ADC pin and the DAC pin."
            : Adc is not null && Adc == Dac ? "The ADC pin and the DAC pin must be two different channels."
            : channels[0].Length < FewestPoints ? $"It has {channels[0].Length} points, and at least {FewestPoints} are needed."
            : Adc is int adc && !pins[adc].IsLive ? "There is no signal on the ADC pin. Check the generator and the probe."
            : Dac is int dac && !pins[dac].IsLive ? "There is no signal on the DAC pin. Check the probe, and that the board runs."
            : live.Length < 2 ? $"There is a signal on {(live.Length == 0 ? "no" : "only one")} channel. "
                + "Check the probes and the generator, that the board runs, and that each cycle has six points or more."
            : live.Length > MostChannels ? $"It has a signal on {live.Length} channels. Name the two pins with --adc and --dac."
            : null;
        return refusal is null
            ? [.. live.SelectMany(first => live.Select(second => (Adc: first, Dac: second)))
                .Where(pair => pair.Adc != pair.Dac && pair == (Adc ?? pair.Adc, Dac ?? pair.Dac))]
            : throw new RefusedException(refusal);
    }
}
