using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;

namespace NanoUpsampler.Board.Running;

/// <summary>
/// Plays a stimulus through a virtual board, cross-checks every code, and passes the codes on without the kernel's delay.
/// </summary>
internal sealed class CheckedRun(BoardModel model, Kernel kernel, Scaling scaling, Stimulus stimulus) : ICodeListener
{
    private readonly PurityMeter _purity = new(stimulus, kernel.Table);
    private readonly Queue<int> _inputCodes = new();
    private readonly double[] _codes = new double[kernel.Factor];
    private readonly double[] _exact = new double[kernel.Factor];
    private readonly short[] _block = new short[1 << 14];
    private CrossCheck? _check;
    private int _blockCount;
    private int _leadLeft = kernel.Table.LeadOutputs;
    private int _phase;
    private bool _writesMeasuredVolts;
    private long _inputsDone;
    private double _inputVolts;

    public BoardModel Model => model;

    public Kernel Kernel => kernel;

    public Scaling Scaling => scaling;

    public Stimulus Stimulus => stimulus;

    /// <summary>The calibration that the board boots with, or null.</summary>
    public AdcCorrection? Correction { get; init; }

    /// <summary>Each input is the median of this many readings.</summary>
    public int Median { get; init; } = 1;

    /// <summary>Called once the firmware has booted. It may refuse the run by throwing.</summary>
    public Action<FirmwareStatus>? Started { get; set; }

    /// <summary>Null until <see cref="WriteTo"/>.</summary>
    public SignalWriter? Writer { get; private set; }

    public Excerpt? Excerpt { get; set; }

    public PinCapture? Capture { get; set; }

    /// <summary>Gets the count of inputs done. It may stop the run by throwing.</summary>
    public Action<long>? Progress { get; set; }

    /// <summary>Gets every output code as it came, with the kernel's delay still in.</summary>
    public Action<int>? Heard { get; init; }

    public CrossCheck Check => _check ?? throw new InvalidOperationException("The board has not started.");

    /// <summary>Saturated outputs among those that are written.</summary>
    public long Clipped { get; private set; }

    /// <summary>Has the outputs written to a file: a WAV gets the codes, and a CSV the volts at the DAC's pin.</summary>
    public void WriteTo(AtomicFile file, double inputRateHz)
    {
        _writesMeasuredVolts = model.DacCurve is not null && scaling.OutBits == 8 && !SignalWriter.IsWav(file.Path);
        VoltScale volts = _writesMeasuredVolts ? PinVolts.Scale : new(LineVolts(1 << (scaling.OutBits - 1)), model.DacVoltsPerCode / 256);
        Writer = SignalWriter.Create(file, ["DAC"], inputRateHz * kernel.Factor, stimulus.Samples * kernel.Factor, volts);
    }

    /// <summary>What the board boots with, to play this run at a rate.</summary>
    public BootOptions BootOptions(int rateHz)
    {
        BootOptions options = VirtualBoard.OptionsFor(kernel, scaling, rateHz, Median);
        options.Correction = Correction;
        return options;
    }

    /// <summary>Boots the board and plays the whole stimulus. <see cref="Faults"/> then judges the result.</summary>
    /// <exception cref="RefusedException">The firmware gave up at boot.</exception>
    public PlaybackResult Play(BootOptions options) => Playback.Run(model, options, NextVolts, this);

    /// <returns>Null unless a sine has been played.</returns>
    public Purity? MeasurePurity() => _purity.Measure();

    public void OnStart(FirmwareStatus status)
    {
        Started?.Invoke(status);
        _check = new CrossCheck(kernel, scaling, status.GainPpm / (double)Scaling.UnitGain, Correction);
    }

    public void OnInput(int adcCode, long nanoseconds)
    {
        _inputCodes.Enqueue(Check.Input(adcCode));
        Capture?.AddInput(_inputVolts, nanoseconds);
    }

    public bool OnOutput(int code, long nanoseconds)
    {
        double exact = Check.Output(code);
        double volts = scaling.OutBits == 8 ? model.DacVolts(code) : LineVolts(code);
        Capture?.AddOutput(volts, nanoseconds);
        Heard?.Invoke(code);
        if (_leadLeft > 0)
        {
            _leadLeft--;
            return true;
        }

        Clipped += Check.Clips(exact) ? 1 : 0;
        _purity.AddOutput(volts);
        _block[_blockCount++] = _writesMeasuredVolts ? PinVolts.Sample(volts) : (short)((code << (16 - scaling.OutBits)) - 32768);
        (_codes[_phase], _exact[_phase]) = (code, exact);
        if (++_phase == _codes.Length)
        {
            _phase = 0;
            _inputsDone++;
            _inputCodes.TryDequeue(out int inputCode);
            Excerpt?.Add(inputCode, _codes, _exact);
        }

        if (_blockCount == _block.Length || _inputsDone == stimulus.Samples)
        {
            Writer?.Write(_block.AsSpan(0, _blockCount));
            Progress?.Invoke(_inputsDone);
            _blockCount = 0;
        }

        return _inputsDone < stimulus.Samples;
    }

    /// <summary>Everything that went wrong, a sentence for each; none if the run passed.</summary>
    public IEnumerable<string> Faults(PlaybackResult played)
    {
        if (Check.FirstMiss is Miss miss)
        {
            string expected = miss.Exact is double exact ? $"the formula gives {exact:0.###}" : "no input had been read for it";
            yield return $"{Check.Misses} of {Check.Outputs} codes are off by more than {Check.ToleranceCodes}. "
                + $"The first is output {miss.Output}: it is {miss.Code}, and {expected}.";
        }

        if (!Check.AllowsClipped(played.Status.Clipped))
        {
            yield return $"The firmware counted {played.Status.Clipped} clipped outputs, which the formula does not bear out.";
        }

        if (played.Status.Late + played.UnderrunFrames + played.BlockedWrites > 0)
        {
            yield return "The firmware did not keep time: "
                + $"{played.Status.Late} late outputs, {played.UnderrunFrames} frames of underrun, {played.BlockedWrites} blocked writes.";
        }
    }

    private double NextVolts()
    {
        _inputVolts = stimulus.NextVolts();
        _purity.AddInput(_inputVolts);
        return _inputVolts;
    }

    // An external DAC is taken to be straight, and to span what the on-chip one does.
    private double LineVolts(int code) => model.DacZeroVolts + (double.ScaleB(code, 8 - scaling.OutBits) * model.DacVoltsPerCode);
}
