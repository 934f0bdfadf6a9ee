using NanoUpsampler.Analysis;
using NanoUpsampler.Board;
using NanoUpsampler.Cli.Device;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Esp32;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Running;

/// <summary>What a run found, as text or JSON.</summary>
internal sealed record RunReport(Stimulus Stimulus, Kernel Kernel, Scaling Scaling, BoardModel Model, RunSession Session, PlaybackResult Played, IReadOnlyList<string> Faults)
{
    /// <summary>Null unless the input was a board's recording.</summary>
    public Replay? Replay { get; init; }

    public int ExitCode => Faults.Count == 0 ? Cli.ExitCode.Done : Cli.ExitCode.CheckFailed;

    private long Outputs => Stimulus.Samples * Kernel.Factor;

    private string OutputName => Scaling.OutBits == 16 ? "i2s" : "dac";

    public void Warn(Terminal terminal)
    {
        if (Stimulus.OutOfRange > 0)
        {
            terminal.Warn($"{Stimulus.OutOfRange} of {Stimulus.Samples} samples are outside the ADC's range of {Model.LowestVolts} to {Model.HighestVolts} V, "
                + "and were read as its ends. --fit-input scales and shifts a file into range.");
        }

        if (Session.Clipped > 0)
        {
            terminal.Warn($"{Session.Clipped} of {Outputs} outputs were clipped. With --gain fit, none can be.");
        }
    }

    public void WriteJson(Terminal terminal) => terminal.WriteJson(new
    {
        InputSamples = Stimulus.Samples,
        OutputSamples = Outputs,
        Session.Clipped,
        Session.Check.MaxErrorCodes,
        Passed = Faults.Count == 0,
        Faults,
        Session.Check.ToleranceCodes,
        Session.Check.MeanErrorCodes,
        Stimulus.OutOfRange,
        Played.Status.Late,
        Board = Model.Name,
        Kernel = Kernel.Name,
        Kernel.Factor,
        Played.Status.RateHz,
        Played.Status.HighestRateHz,
        Bias = BoardSettings.TextOfBias(Scaling.Bias),
        Gain = ScalingOptions.GainOf(Played.Status.GainPpm),
        Output = OutputName,
        Recording = Replay?.Json,
        FirmwareLog = Played.Log,
    });

    public void WriteText(TextWriter text)
    {
        CrossCheck check = Session.Check;
        text.WriteLine($"The firmware, on the virtual {Model.Name} board:");
        foreach (string line in Played.Log)
        {
            text.WriteLine($"  {line}");
        }

        text.WriteLine($"Input    {Stimulus.Name}: {Stimulus.Samples} samples");
        text.WriteLine($"Output   {Outputs} samples of {Scaling.OutBits} bits, {Session.Clipped} clipped, {Played.Status.Late} late");
        text.WriteLine($"Error    at most {check.MaxErrorCodes:0.000} code from the exact formula ({check.ToleranceCodes} allowed), {check.MeanErrorCodes:+0.000;-0.000;0.000} on average");
        if (Replay is not null)
        {
            text.WriteLine($"Replay   {Replay.Summary}");
        }

        text.WriteLine(Faults.Count == 0 ? "PASSED" : $"FAILED   {string.Join($"{text.NewLine}         ", Faults)}");
    }
}
