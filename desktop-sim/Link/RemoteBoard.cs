namespace NanoUpsampler.Link;

/// <summary>A real or virtual board, through its console's commands.</summary>
internal sealed class RemoteBoard(ScpiClient scpi)
{
    /// <summary>The error with which older firmware answers a newer command.</summary>
    public const int UndefinedHeader = -113;

    /// <summary>Of 12 bits, as the parameters of one command.</summary>
    public const int MostCodesInLine = 45;

    // The most parameters that a command takes.
    private const int MostWeightsInLine = 64;
    private const string DataCommand = "TABL:DATA ";
    private const int SettingsConflict = -221;

    // On top of the timeout: about twice what the slowest virtual board takes to build a table, and to time its outputs.
    private static readonly TimeSpan WorkForEachWeight = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan WorkForEachPhase = TimeSpan.FromMilliseconds(100);

    // Reading both copies of the largest state, writing one and reading it back, with time for the flash to erase.
    private static readonly TimeSpan StorageWork = TimeSpan.FromSeconds(5);

    // Works on any board.
    private static readonly Settings Parked = new("hold", 1, UsesI2s: false, Scaling.AutoBias, Scaling.UnitGain, RateHz: 1);

    private int _userWeights = KernelTable.MaxBoardWeights;
    private bool? _hasMedian;

    /// <summary>How long a board may be busy with any change of a setting.</summary>
    public static TimeSpan LongestWork => Work(KernelTable.MaxFactor, KernelTable.MaxBoardWeights);

    public ScpiClient Scpi => scpi;

    /// <summary>Older firmware has no such setting, and takes each reading as it comes.</summary>
    public bool HasMedian => _hasMedian ??= scpi.Ask("MED?", _ => true, expected: (UndefinedHeader, _ => false), isForeseen: has => has);

    /// <summary>For <c>Settings.ParseWithMedian</c>.</summary>
    public string SettingsQuery => HasMedian ? "CONF?;MED?" : "CONF?";

    public static string ProcessQuery(Settings settings, IReadOnlyList<int> adcCodes) =>
        $"PROC? {settings.ParametersWithoutRate},{string.Join(',', adcCodes)}";

    public static int[] Weights(KernelTable table) => [.. Enumerable.Range(0, table.Length).Select(index => table[index])];

    public Settings ReadSettings() => scpi.Ask(SettingsQuery, Settings.ParseWithMedian);

    public BoardStatus ReadStatus()
    {
        var (settings, gainPpm, highestRateHz) = scpi.Ask(
            $"{SettingsQuery};STAT:GAIN?;MAXR?",
            reply => reply.Split(';') is [.. var playing, var gain, var rate]
                ? (Settings.ParseWithMedian(string.Join(';', playing)), Settings.ParseGainPpm(gain), ScpiClient.Number(rate))
                : throw new FormatException());
        int[] counts = scpi.AskMoving("STAT:LATE?;CLIP?");
        return new BoardStatus(settings, gainPpm, counts[0], counts[1], highestRateHz);
    }

    /// <summary>The kernels' names. The user's is among them, whether a table is loaded or not.</summary>
    public string[] ReadCatalog() => scpi.Ask(
        "KERN:CAT?", reply => reply.Split(',') is var names && names.All(Settings.IsKernelName) ? names : throw new FormatException());

    /// <returns>Null if none has been loaded.</returns>
    public KernelTable? ReadUserTable()
    {
        int[] numbers;
        try
        {
            numbers = scpi.Ask("TABL?", reply => ScpiClient.Numbers(reply) is { Length: > 2 } table ? table : throw new FormatException());
        }
        catch (RefusedException) when (scpi.RefusalNumber == SettingsConflict)
        {
            return null;
        }

        _userWeights = numbers.Length - 2;
        return new KernelTable(Settings.UserKernel, numbers[0], numbers[2..], delayHalves: numbers[1]);
    }

    /// <summary>Firmware that does not know the question cannot be calibrated.</summary>
    public bool IsCalibrated() => scpi.Ask("CAL:ACT?", reply => ScpiClient.Number(reply) != 0, expected: (UndefinedHeader, _ => false));

    /// <returns>What the board applies to each reading ahead of the kernel, or null if it is not calibrated.</returns>
    public AdcCorrection? ReadCorrection() => IsCalibrated() ? new(scpi.AskNumbers("CAL:KNOT?", AdcCorrection.KnotCount)) : null;

    /// <summary>What the board's calibration makes of these ADC codes, which must fit one line.</summary>
    public int[] Correct(int[] rawCodes, int[] foreseen) => scpi.AskNumbers($"CAL:APPL? {string.Join(',', rawCodes)}", foreseen);

    /// <summary>The board's outputs for these ADC codes, from a fresh history. What is playing stays as it is.</summary>
    public int[] Process(Settings settings, IReadOnlyList<int> adcCodes, int[] foreseen) =>
        scpi.AskNumbers(ProcessQuery(settings, adcCodes), foreseen, Work(settings));

    /// <summary>The highest ADC rate that the board measures that it can hold with these settings; 0 if there is none.</summary>
    public int MeasureHighestRateHz(Settings settings) => scpi.AskMoving($"BENC? {settings.ParametersWithoutRate}", Work(settings))[0];

    /// <summary>Changes all the settings, or none.</summary>
    /// <exception cref="RefusedException">The board refused.</exception>
    public void Configure(Settings settings)
    {
        ThrowIfNoMedian(settings);
        AllOrNothing(() => Play(settings));
    }

    /// <summary>Changes one setting, or nothing, by a command such as "GAIN FIT" whose value is for the board to judge.</summary>
    /// <remarks>It is sent until it has twice left the same settings. A command that changes nothing causes no pause.</remarks>
    /// <exception cref="RefusedException">The board refused.</exception>
    public void Set(string command) =>
        AllOrNothing(() => scpi.Ask($"{command};:{SettingsQuery}", Settings.ParseWithMedian, LongestWork));

    /// <summary>Loads a table and plays it. If that is refused, the earlier settings and any earlier table are put back.</summary>
    /// <exception cref="RefusedException">The board refused.</exception>
    /// <exception cref="LinkException">The table never arrived whole.</exception>
    public void Configure(Settings settings, KernelTable table, Action<long> weightsSent)
    {
        ThrowIfNoMedian(settings);
        KernelTable? earlier = ReadUserTable();
        AllOrNothing(() => Play(settings, table, weightsSent), undo: before =>
        {
            if (earlier is not null && !(ReadUserTable() is KernelTable loaded && Numbers(loaded).SequenceEqual(Numbers(earlier))))
            {
                Play(before, earlier, _ => { });
            }
        });
    }

    /// <summary>Makes the present settings and the user's table those at power-on.</summary>
    /// <exception cref="RefusedException">The board could not store them. What it had saved before stands.</exception>
    /// <remarks>The board reads back what it stores, and no garbled byte makes another command of this one.</remarks>
    public void Save() => scpi.Tell("*SAV 0", StorageWork);

    /// <summary>Makes the compiled settings those at power-on. What is playing stays, and so does the calibration.</summary>
    public void Forget() => scpi.Tell("MEM:CLE", StorageWork);

    private static int[] Numbers(KernelTable table) => [table.Factor, table.DelayHalves, .. Weights(table)];

    // A try that was garbled may have been obeyed, although the change itself is refused or never gets through.
    private void AllOrNothing(Action change, Action<Settings>? undo = null)
    {
        Settings before = ReadSettings();
        try
        {
            change();
        }
        catch (Exception failure) when (failure is RefusedException or GarbledException)
        {
            try
            {
                undo?.Invoke(before);
                if (ReadSettings() != before)
                {
                    Play(before);
                }
            }
            catch (Exception again) when (again is RefusedException or GarbledException)
            {
                throw new RefusedException($"{failure.Message} The earlier settings could not be put back: see 'upsampler device status'.");
            }

            throw;
        }
    }

    private void ThrowIfNoMedian(Settings settings)
    {
        if (settings.Median != 1 && !HasMedian)
        {
            throw new RefusedException("This board's firmware has no median. Update it with 'upsampler flash'.");
        }
    }

    // The median is a command of its own, and each must leave a rate that the board can hold. So the lower median is in use between them.
    private (string Commands, TimeSpan Work) Change(Settings from, Settings to) => (to.Median - from.Median) switch
    {
        < 0 => ($"MED {to.Median};:CONF {to.Parameters}", Work(from) + Work(to)),
        > 0 => ($"CONF {to.Parameters};:MED {to.Median}", 2 * Work(to)),
        _ => ($"CONF {to.Parameters}", Work(to)),
    };

    private void Play(Settings settings) => scpi.Deliver("The change", () =>
    {
        var (commands, work) = Change(ReadSettings(), settings);
        scpi.TellOnce(commands, work);
        return ReadSettings() == settings;
    });

    private void Play(Settings settings, KernelTable table, Action<long> weightsSent) => scpi.Deliver("The table", () =>
    {
        SendTable(table, weightsSent);
        if (HasReceived(table) is false)
        {
            return false;
        }

        FinishTable(table, settings);
        return ReadSettings() == settings;
    });

    /// <returns>Null from firmware that is older than the query.</returns>
    private bool? HasReceived(KernelTable table) => scpi.Ask<bool?>(
        "TABL:DATA?",
        reply => ScpiClient.Numbers(reply).SequenceEqual(Numbers(table)),
        expected: (UndefinedHeader, _ => null),
        isForeseen: isWhole => isWhole is true);

    private void SendTable(KernelTable table, Action<long> weightsSent)
    {
        scpi.TellOnce($"TABL:BEG {table.Factor},{table.DelayHalves},{table.Length}");
        for (int next = 0; next < table.Length;)
        {
            int stop = Math.Min(next + MostWeightsInLine, table.Length);
            string line = $"{DataCommand}{table[next++]}";
            while (next < stop && $"{line},{table[next]}" is { Length: <= ScpiClient.LongestCommand } longer)
            {
                (line, next) = (longer, next + 1);
            }

            scpi.TellOnce(line);
            weightsSent(next);
        }
    }

    // A table that replaces the one playing would have to hold the old rate, so the board steps aside first.
    // It is all one line, which the board finishes even if the link is lost.
    private void FinishTable(KernelTable table, Settings settings)
    {
        _userWeights = table.Length;
        Settings playing = ReadSettings();
        string stepAside = playing.PlaysUserTable ? $"CONF {Parked.Parameters};:" : "";
        var (commands, work) = Change(playing, settings);
        scpi.TellOnce($"{stepAside}TABL:END;:{commands}", work);
    }

    private static TimeSpan Work(int factor, int weights) => (factor * WorkForEachPhase) + (weights * WorkForEachWeight);

    /// <summary>How long the board may take to build and time the kernel of these settings.</summary>
    public TimeSpan Work(Settings settings)
    {
        var (kernel, factor) = (settings.Kernel, settings.Factor);
        int mostWeights = KernelTable.MaxTaps * factor;
        bool isKnown = Kernels.Names().Contains(kernel) && Kernels.Suits(kernel, factor);
        int builtInWeights = isKnown ? Kernels.Build(kernel, factor).Length : mostWeights;
        return Work(factor, settings.PlaysUserTable ? Math.Min(_userWeights, mostWeights) : builtInWeights);
    }
}
