namespace NanoUpsampler.Link.Recordings;

/// <summary>Has a board record into its own memory, and reads that out.</summary>
internal sealed class Recorder
{
    private const int DefaultSeconds = 2;
    private const int FewestDefaultInputs = 8;

    // The first input can take two periods to come.
    private static readonly TimeSpan StartDelayAtOneHz = TimeSpan.FromSeconds(2);

    private readonly RemoteBoard _board;
    private readonly Settings _settings;

    /// <param name="board">It is not disturbed yet.</param>
    /// <param name="inputs">Null for a few seconds' worth, or as many as fit.</param>
    /// <exception cref="RefusedException">That many do not fit.</exception>
    public Recorder(RemoteBoard board, int? inputs)
    {
        _board = board;
        _settings = board.ReadSettings();
        int capacity = board.Scpi.AskNumber("REC:CAP?");
        Inputs = inputs ?? Math.Min(Math.Max(DefaultSeconds * _settings.RateHz, FewestDefaultInputs), capacity);
        if (Inputs > capacity)
        {
            throw new RefusedException(
                $"The board's memory holds at most {capacity} samples at factor {_settings.Factor} "
                + $"with output {_settings.OutputText}, not {Inputs}.");
        }
    }

    public int Inputs { get; }

    /// <param name="timeout">How long the board may go without recording an input, beyond two periods.</param>
    /// <param name="progress">Told the count so far, many times a second.</param>
    public Recording Record(TimeSpan timeout, Action<int> progress)
    {
        ScpiClient scpi = _board.Scpi;
        KernelTable? table = _settings.PlaysUserTable ? _board.ReadUserTable() : null;
        AdcCorrection? correction = _board.ReadCorrection();
        int late = 0;

        // A count that was garbled on its way shows as a recording that stops early, or as one with codes to spare.
        scpi.Deliver("REC:STAR", () =>
        {
            int lateBefore = scpi.AskMoving("STAT:LATE?")[0];
            scpi.TellOnce($"REC:STAR {Inputs}");
            AwaitInputs(timeout + (StartDelayAtOneHz / _settings.RateHz), progress);
            late = scpi.AskMoving("STAT:LATE?")[0] - lateBefore;
            return true;
        });
        if (_board.ReadSettings() is var after && after != _settings)
        {
            throw new RefusedException($"The board's settings changed while it recorded, to {after}. Record again.");
        }

        int[] adcCodes = ReadCodes("REC:ADC?", Inputs);
        int[] dacCodes = ReadCodes("REC:DAC?", Inputs * _settings.Factor);
        var recording = new Recording(scpi.Identity, _settings, table, late, adcCodes, dacCodes)
        {
            Correction = correction,
        };
        return recording.Fault() is string fault ? throw new LinkException($"The board's recording is garbled: {fault}.") : recording;
    }

    private int[] ReadCodes(string query, int count) => _board.Scpi.Ask(
        query, reply => ScpiClient.Numbers(reply) is var codes && codes.Length >= count ? codes[..count] : throw new FormatException());

    private void AwaitInputs(TimeSpan patience, Action<int> progress)
    {
        LineChannel channel = _board.Scpi.Channel;
        TimeSpan lastGrowth = channel.Now;
        for (int most = 0; most < Inputs;)
        {
            channel.Rest();
            int count = _board.Scpi.AskMoving("REC:COUN?")[0];
            if (count > most)
            {
                (most, lastGrowth) = (count, channel.Now);
            }
            else if (channel.Now - lastGrowth > patience)
            {
                throw new RefusedException(
                    $"The recording stopped after {most} of {Inputs} samples. A press of BOOT or a reset ends it; record again.");
            }

            progress(most);
        }
    }
}
