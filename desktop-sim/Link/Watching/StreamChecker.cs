namespace NanoUpsampler.Link.Watching;

/// <summary>Recomputes a stream's outputs from its readings, and holds them to the board's checksums.</summary>
internal sealed class StreamChecker
{
    private const int RememberedBlocks = 256;

    private readonly Queue<int> _recentBlocks = new();
    private readonly Settings _settings;
    private readonly AdcCorrection? _correction;
    private readonly Upsampler _upsampler;
    private readonly ushort[] _codes;
    private StreamLine? _last;
    private long _nextInput;
    private int _checksum;

    // After a gap: how many more readings the history needs before it is the board's.
    private int _inputsMissing;

    public StreamChecker(BoardSetup setup)
    {
        (_settings, _correction) = (setup.Settings, setup.Correction);
        _codes = new ushort[_settings.Factor];

        // The plain path, which defines the results, and not the tuned one that the board runs.
        KernelTable table = setup.Table;
        _upsampler = table.Form == KernelForm.Table
            ? new PlainUpsampler(new ScaledWeights(table, _settings.Scaling))
            : Upsampler.Create(table, _settings.Scaling);
    }

    public WatchTally Tally { get; private set; } = WatchTally.None;

    /// <returns>No readings for a block that has come before.</returns>
    /// <exception cref="FormatException">It steps back, and is no repeat: it belongs to another stream.</exception>
    public WatchedBlock Check(StreamLine line)
    {
        int lost = (line.FirstInput - (int)_nextInput) & Checksum.Mask;
        int fingerprint = line.Text.GetHashCode(StringComparison.Ordinal);
        if (_last is not null && IsBackwards(lost))
        {
            Tally = _recentBlocks.Contains(fingerprint)
                ? Tally with { Repeats = Tally.Repeats + 1 }
                : throw new FormatException($"steps back from reading {_nextInput & Checksum.Mask} to reading {line.FirstInput}");
            return new WatchedBlock(_nextInput, [], [], [], FollowsGap: false);
        }

        _recentBlocks.Enqueue(fingerprint);
        if (_recentBlocks.Count > RememberedBlocks)
        {
            _recentBlocks.Dequeue();
        }

        if (lost > 0)
        {
            PassGap(lost);
        }

        long firstInput = _nextInput;
        int[] inputs = _correction is null ? line.AdcCodes : Array.ConvertAll(line.AdcCodes, _correction.Apply);
        int lead = Math.Min(line.LeadInputs, inputs.Length);
        int[] leadOutputs = CheckRun(inputs.AsSpan(..lead), line.LeadChecksum, line.LeadBiasSums);
        int[] otherOutputs = CheckRun(inputs.AsSpan(lead..), line.EndChecksum, biasSums: null);
        Tally = Tally with
        {
            Inputs = Tally.Inputs + inputs.Length,
            Late = Tally.Late + Growth(_last?.Late ?? 0, line.Late),
            Clipped = Tally.Clipped + Growth(_last?.Clipped ?? 0, line.Clipped),
        };
        _last = line;
        return new WatchedBlock(firstInput, line.AdcCodes, inputs, [.. leadOutputs, .. otherOutputs], lost > 0) { Line = line.Text };
    }

    // Numbers wrap, so a step of more than half way round is one back.
    private static bool IsBackwards(int step) => (step & Checksum.Mask) > Checksum.Mask / 2;

    // A count that has fallen was cleared.
    private static int Growth(int before, int now) => IsBackwards(now - before) ? 0 : (now - before) & Checksum.Mask;

    private void PassGap(int lostInputs)
    {
        _nextInput += lostInputs;
        _inputsMissing = _upsampler.Table.Taps;
        _upsampler.Reset();
        Tally = Tally with { Gaps = Tally.Gaps + 1, OutputsUnchecked = Tally.OutputsUnchecked + ((long)lostInputs * _codes.Length) };
    }

    // The checksum and the tracker's sums are the board's after these inputs.
    private int[] CheckRun(ReadOnlySpan<int> inputs, int checksum, long? biasSums)
    {
        if (inputs.IsEmpty)
        {
            return [];
        }

        int[] outputs = Recompute(inputs);
        int difference = checksum - Checksum.AddOutputs(_checksum, outputs, _settings.UsesI2s);
        bool canCheck = _inputsMissing == 0;
        Tally = canCheck && difference == 0
            ? Tally with { OutputsChecked = Tally.OutputsChecked + outputs.Length }
            : Tally with
            {
                OutputsUnchecked = Tally.OutputsUnchecked + outputs.Length,
                FirstWrong = Tally.FirstWrong ?? (canCheck ? Locate(difference, outputs) : null),
            };
        if (!canCheck && biasSums is long sums)
        {
            (_upsampler as PlainUpsampler)?.SetBiasSums(sums);
            _inputsMissing = Math.Max(_inputsMissing - inputs.Length, 0);
        }

        _checksum = checksum;
        _nextInput += inputs.Length;
        return outputs;
    }

    private int[] Recompute(ReadOnlySpan<int> inputs)
    {
        int[] outputs = new int[inputs.Length * _codes.Length];
        int next = 0;
        foreach (int input in inputs)
        {
            _upsampler.Push(input, _codes);
            foreach (ushort code in _codes)
            {
                outputs[next++] = code;
            }
        }

        return outputs;
    }

    private WrongOutput Locate(int difference, int[] outputs)
    {
        long first = _nextInput * _codes.Length;
        WrongOutput.OneCode? likeliest = Checksum.Explain(difference, outputs, _settings.UsesI2s) is var (index, code)
            ? new(first + index, (first + index) / _codes.Length, code, outputs[index])
            : null;
        return new WrongOutput(first, first + outputs.Length - 1, (double)_nextInput / _settings.RateHz, likeliest);
    }
}
