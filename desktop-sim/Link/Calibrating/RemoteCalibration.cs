namespace NanoUpsampler.Link.Calibrating;

/// <summary>What a board found when it swept its DAC into its ADC.</summary>
/// <param name="Levels">The mean ADC code at each DAC code.</param>
/// <param name="NoiseCodes">The ADC's rms noise, without its spikes.</param>
internal sealed record CalibrationResult(double[] Levels, double NoiseCodes)
{
    /// <summary>Null from the first release's firmware, which does not look for stuck codes either.</summary>
    public AdcNoise? Noise { get; init; }

    /// <summary>What is wrong with the wiring or the converters, or null. The members below are null if this is not.</summary>
    public string? Fault { get; init; }

    public AdcCorrection? Correction { get; init; }

    /// <summary>In ADC codes, on a sweep that the correction was not built from.</summary>
    public int? WorstErrorBefore { get; init; }

    public int? WorstErrorAfter { get; init; }
}

/// <summary>Changes a board's calibration, through its console.</summary>
/// <param name="board">It stores each change at once.</param>
/// <param name="warn">Told if a change was made, and could not be stored.</param>
internal sealed class RemoteCalibration(RemoteBoard board, Action<string> warn)
{
    private const int MassStorageError = -250;
    private const int CalibrationFailed = -340;

    // About twice what the slowest virtual board takes to sweep. A change also builds and times the kernel anew, and stores.
    private static readonly TimeSpan SweepWork = TimeSpan.FromSeconds(50);
    private static readonly TimeSpan StorageWork = TimeSpan.FromSeconds(5);

    private readonly ScpiClient _scpi = board.Scpi;

    /// <summary>Has the board measure its ADC and apply the result. After a fault, any earlier calibration stays.</summary>
    public CalibrationResult Measure()
    {
        CheckFirmware();
        string? fault = Sweep();
        int[] levels = _scpi.AskNumbers("CAL:CURV?", LoopbackSweep.DacCodes);
        int[] figures = _scpi.AskNumbers("CAL:RES?", 3);
        var result = new CalibrationResult([.. levels.Select(level => level / (double)LoopbackSweep.LevelScale)], figures[0] / 1000.0)
        {
            Noise = AdcNoise.Ask(_scpi),
        };
        return fault is not null
            ? result with { Fault = fault }
            : result with { Correction = board.ReadCorrection(), WorstErrorBefore = figures[1], WorstErrorAfter = figures[2] };
    }

    /// <summary>The knots are read back before the board takes them, so a garbled one is never played or stored.</summary>
    public void Load(AdcCorrection correction)
    {
        CheckFirmware();
        int[] knots = correction.Knots();
        _scpi.Deliver("The calibration", () =>
        {
            _scpi.TellOnce("CAL:BEG");
            foreach (int[] line in knots.Chunk(RemoteBoard.MostCodesInLine))
            {
                _scpi.TellOnce($"CAL:DATA {string.Join(',', line)}");
            }

            if (!_scpi.AskNumbers("CAL:DATA?", knots).SequenceEqual(knots))
            {
                return false;
            }

            Change("CAL:END");
            return true;
        });
    }

    public void Clear()
    {
        CheckFirmware();
        _scpi.Deliver("CAL:CLE", () => Change("CAL:CLE") is null && !board.IsCalibrated());
    }

    /// <returns>Null, or why it failed.</returns>
    private string? Sweep()
    {
        string? fault = null;
        try
        {
            _scpi.Deliver("CAL:RUN", () => (fault = Change("CAL:RUN", SweepWork)) is not null || board.IsCalibrated());
            return fault;
        }
        catch (OperationCanceledException)
        {
            warn("a sweep cannot be stopped. The board is silent until it ends, within 30 s, and keeps the result if it is sound.");
            throw;
        }
    }

    private void CheckFirmware()
    {
        if (!_scpi.Ask("CAL:ACT?", _ => true, expected: (RemoteBoard.UndefinedHeader, _ => false)))
        {
            throw new RefusedException("This board's firmware cannot be calibrated. Update it with 'upsampler flash'.");
        }
    }

    /// <returns>Null, or why a sweep failed.</returns>
    private string? Change(string command, TimeSpan work = default)
    {
        work += StorageWork + board.Work(board.ReadSettings());
        try
        {
            return _scpi.AskOnce<string?>(command, _ => null, work, (CalibrationFailed, reason => $"{reason}."));
        }
        catch (RefusedException refusal) when (_scpi.RefusalNumber == MassStorageError)
        {
            warn($"the change lasts only until the board is reset. {refusal.Message}");
            return null;
        }
    }
}
