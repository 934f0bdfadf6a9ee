using NanoUpsampler.Analysis;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Cli.Device;
using NanoUpsampler.Cli.Options;

namespace NanoUpsampler.Cli.Run;

/// <summary>What a run found, as text or JSON.</summary>
internal sealed record RunReport(CheckedRun Run, PlaybackResult Played, IReadOnlyList<string> Failures)
{
    /// <summary>Null unless the input was a board's recording.</summary>
    public Replay? Replay { get; init; }

    /// <summary>Null unless the input was a sine.</summary>
    public Purity? Purity { get; init; }

    /// <summary>Null unless the board takes no time.</summary>
    public RateEstimate? Estimate { get; init; }

    /// <summary>Whether what would spoil the output on a real board is a fault too.</summary>
    public bool IsStrict { get; init; }

    public IReadOnlyList<string> Faults => [.. Failures, .. IsStrict ? Shortcomings() : []];

    public int ExitCode => Faults.Count == 0 ? Cli.ExitCode.Done : Cli.ExitCode.CheckFailed;

    private long Outputs => Run.Stimulus.Samples * Run.Kernel.Factor;

    private string OutputName => Run.Scaling.OutBits == 16 ? "i2s" : "dac";

    // Nothing is known of an external DAC's range.
    private Purity? OnChipPurity => Run.Scaling.OutBits == 8 ? Purity : null;

    private string? Clipping => Run.Clipped > 0 ? $"{Run.Clipped} of {Outputs} outputs were clipped. With --gain fit, none can be." : null;

    private string? TooFast => Estimate?.Refusal is string refusal
        ? $"A real board could not play this, by the virtual esp32 board's estimate. {refusal}"
        : null;

    public void Warn(Terminal terminal)
    {
        if (Run.Stimulus.OutOfRange > 0)
        {
            terminal.Warn($"{Run.Stimulus.OutOfRange} of {Run.Stimulus.Samples} samples are outside the ADC's range "
                + $"of {Run.Model.LowestVolts} to {Run.Model.HighestVolts} V, "
                + "and were read as its ends. --fit-input scales and shifts a file into range.");
        }

        string?[] warnings = [.. Run.Writer?.Warnings ?? [], Run.Capture?.Warning, Clipping, TooFast];
        foreach (string warning in warnings.OfType<string>())
        {
            terminal.Warn(warning);
        }
    }

    public void WriteJson(Terminal terminal) => terminal.WriteJson(new
    {
        InputSamples = Run.Stimulus.Samples,
        OutputSamples = Outputs,
        Run.Clipped,
        Run.Check.MaxErrorCodes,
        Passed = Faults.Count == 0,
        Faults,
        Run.Check.ToleranceCodes,
        Run.Check.MeanErrorCodes,
        Purity?.SinadDb,
        PinGain = OnChipPurity?.Gain,
        PinOffsetVolts = OnChipPurity?.OffsetVolts,
        Run.Stimulus.OutOfRange,
        Played.Status.Late,
        Board = Run.Model.Name,
        Kernel = Run.Kernel.Name,
        Run.Kernel.Factor,
        Played.Status.RateHz,
        Played.Status.HighestRateHz,
        EstimatedHighestRateHz = Estimate?.HighestHz ?? Played.Status.HighestRateHz,
        Bias = Settings.TextOfBias(Run.Scaling.Bias),
        Run.Median,
        Gain = ScalingOptions.GainOf(Played.Status.GainPpm),
        Output = OutputName,
        Calibrated = Run.Correction is not null,
        Recording = Replay?.Json,
        FirmwareLog = Played.Log,
    });

    public void WriteText(TextWriter text)
    {
        CrossCheck check = Run.Check;
        text.WriteLine($"The firmware, on the virtual {Run.Model.Name} board:");
        foreach (string line in Played.Log)
        {
            text.WriteLine($"  {line}");
        }

        text.WriteLine($"Input    {Run.Stimulus.Name}: {Run.Stimulus.Samples} samples");
        text.WriteLine($"Output   {Outputs} samples of {Run.Scaling.OutBits} bits, {Run.Clipped} clipped, {Played.Status.Late} late");
        text.WriteLine($"Error    at most {check.MaxErrorCodes:0.000} code from the exact formula ({check.ToleranceCodes} allowed), "
            + $"{check.MeanErrorCodes:+0.000;-0.000;0.000} on average");
        if (Purity is not null)
        {
            string level = OnChipPurity is null ? "" : $", gain {Purity.Gain:0.0000}, offset {1e3 * Purity.OffsetVolts:+0.0;-0.0;0.0} mV";
            text.WriteLine($"Sine     {Purity.SinadDb:0.0} dB of signal to noise and distortion at the DAC pin{level}");
        }

        if (Replay is not null)
        {
            text.WriteLine($"Replay   {Replay.Summary}");
        }

        text.WriteLine(Faults.Count == 0 ? "PASSED" : $"FAILED   {string.Join($"{text.NewLine}         ", Faults)}");
    }

    private IEnumerable<string> Shortcomings() => new[]
    {
        Clipping,
        Replay?.Late > 0 ? $"The board counted {Replay.Late} late outputs while it recorded." : null,
        TooFast ?? Played.Status.BootRefusal,
    }.OfType<string>();
}
