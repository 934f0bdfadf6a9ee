using NanoUpsampler.Analysis;

namespace NanoUpsampler.Board.Running;

/// <summary>How true a sine comes out at the DAC's pin.</summary>
/// <param name="SinadDb">Signal to noise and distortion, of the levels that the DAC holds. The kernel's images count against it.</param>
/// <param name="Gain">The output's amplitude over the input's.</param>
/// <param name="OffsetVolts">The output's middle less the input's.</param>
internal sealed record Purity(double SinadDb, double Gain, double OffsetVolts);

/// <summary>Keeps the voltages on both pins over the end of a run, less the inputs in which the signal starts or stops.</summary>
internal sealed class PurityMeter
{
    private const int MostInputs = 4096;
    private const int FewestInputs = 16;

    // Over much less than a cycle, a sine can be bent to fit the distortion.
    private const double FewestCycles = 0.9;

    // A file is taken for a sine if it is at least this pure.
    private const double SineSinadDb = 40;

    // Below this, a steady input's rounding could pass for a sine.
    private const double SmallestVolts = 1e-6;

    private readonly Stimulus _stimulus;
    private readonly int _factor;
    private readonly long _firstInput;
    private readonly long _endInput;
    private readonly List<double> _inputVolts = [];
    private readonly List<double> _outputVolts = [];
    private long _inputs;
    private long _outputs;

    public PurityMeter(Stimulus stimulus, KernelTable table)
    {
        (_stimulus, _factor) = (stimulus, table.Factor);
        _endInput = stimulus.Samples - table.Taps;
        _firstInput = Math.Max(_endInput - MostInputs, table.Taps);
    }

    public void AddInput(double volts) => Keep(_inputVolts, volts, _inputs++);

    /// <summary>Outputs come with the kernel's delay taken out.</summary>
    public void AddOutput(double volts) => Keep(_outputVolts, volts, _outputs++ / _factor);

    /// <returns>Null unless the input was a sine, for about a cycle or more, and below half the rate.</returns>
    public Purity? Measure()
    {
        SineFit? input = _inputVolts.Count < FewestInputs ? null
            : _stimulus.Signal is null ? SineFit.Find([.. _inputVolts])
            : _stimulus.Signal.Shape == "sine" ? SineFit.At(_stimulus.Signal.FrequencyHz / _stimulus.RateHz!.Value, _inputVolts)
            : null;
        if (input is not { SinadDb: >= SineSinadDb, Amplitude: >= SmallestVolts, CyclesPerSample: < 0.5 }
            || input.CyclesPerSample * _inputVolts.Count < FewestCycles)
        {
            return null;
        }

        var output = SineFit.At(input.CyclesPerSample / _factor, _outputVolts);
        return output.Amplitude < SmallestVolts
            ? null
            : new(output.SinadDb, output.Amplitude / input.Amplitude, output.Offset - input.Offset);
    }

    private void Keep(List<double> kept, double volts, long input)
    {
        if (input >= _firstInput && input < _endInput)
        {
            kept.Add(volts);
        }
    }
}
