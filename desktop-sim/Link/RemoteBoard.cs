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
    private const int IllegalValue = -224;

    // On top of the timeout: about twice what the slowest virtual board takes to build a table, and to time its outputs.
    private static readonly TimeSpan WorkForEachWeight = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan WorkForEachPhase = TimeSpan.FromMilliseconds(100);

    // Reading both copies of the largest state, writing one and reading it back, with time for the flash to erase.
    private static readonly TimeSpan StorageWork = TimeSpan.FromSeconds(5);

    // Works on any board.
    private static readonly BoardSettings Parked = new("hold", 1, UsesI2s: false, Scaling.AutoBias, Scaling.UnitGain, RateHz: 1);

    private int _userWeights = KernelTable.MaxBoardWeights;

    /// <summary>How long a board may be busy with any change of a setting.</summary>
    public static TimeSpan LongestWork => Work(KernelTable.MaxFactor, KernelTable.MaxBoardWeights);

    public ScpiClient Scpi => scpi;

    public static string ProcessQuery(BoardSettings settings, IReadOnlyList<int> adcCodes) =>
        $"PROC? {settings.ParametersWithoutRate},{string.Join(',', adcCodes)}";

    public static int[] Weights(KernelTable table) => [.. Enumerable.Range(0, table.Length).Select(index => table[index])];

    public BoardSettings ReadSettings() => scpi.Ask("CONF?", BoardSettings.Parse);

    public BoardStatus ReadStatus() => scpi.Ask("CONF?;STAT:GAIN?;LATE?;CLIP?;MAXR?", BoardStatus.Parse);

    /// <summary>The kernels' names. The user's is among them, whether a table is loaded or not.</summary>
    public string[] ReadCatalog() => scpi.Ask(
        "KERN:CAT?", reply => reply.Split(',') is var names && names.All(BoardSettings.IsKernelName) ? names : throw new FormatException());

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
        return new KernelTable(BoardSettings.UserKernel, numbers[0], numbers[2..], delayHalves: numbers[1]);
    }

    /// <summary>Firmware that does not know the question cannot be calibrated.</summary>
    public bool IsCalibrated() => scpi.Ask("CAL:ACT?", reply => ScpiClient.Number(reply) != 0, (UndefinedHeader, _ => false));

    /// <returns>What the board applies to each reading ahead of the kernel, or null if it is not calibrated.</returns>
    public AdcCorrection? ReadCorrection() => IsCalibrated() ? new(scpi.AskNumbers("CAL:KNOT?", AdcCorrection.KnotCount)) : null;

    /// <summary>What the board's calibration makes of these ADC codes, which must fit one line.</summary>
    public int[] Correct(int[] rawCodes) => scpi.AskNumbers($"CAL:APPL? {string.Join(',', rawCodes)}", rawCodes.Length);

    /// <summary>The board's outputs for these ADC codes, from a fresh history. What is playing stays as it is.</summary>
    public int[] Process(BoardSettings settings, IReadOnlyList<int> adcCodes) =>
        scpi.AskNumbers(ProcessQuery(settings, adcCodes), adcCodes.Count * settings.Factor, Work(settings));

    /// <summary>The highest ADC rate that the board measures that it can hold with these settings; 0 if there is none.</summary>
    public int MeasureHighestRateHz(BoardSettings settings) => scpi.AskNumber($"BENC? {settings.ParametersWithoutRate}", Work(settings));

    /// <summary>Changes all six settings, or none.</summary>
    /// <exception cref="RefusedException">The board refused.</exception>
    public void Configure(BoardSettings settings) => scpi.Tell($"CONF {settings.Parameters}", Work(settings));

    /// <summary>Loads a table and plays it. If that is refused, the earlier settings and any earlier table are put back.</summary>
    /// <exception cref="RefusedException">The board refused.</exception>
    /// <exception cref="LinkException">The table never arrived whole.</exception>
    public void Configure(BoardSettings settings, KernelTable table, Action<long> weightsSent)
    {
        BoardSettings before = ReadSettings();
        KernelTable? earlier = ReadUserTable();
        if (LoadTable(table, before.PlaysUserTable, settings, weightsSent) is RefusedException refusal)
        {
            if (earlier is not null)
            {
                _ = LoadTable(earlier, before.PlaysUserTable, before.PlaysUserTable ? before : null, _ => { });
            }

            throw refusal;
        }
    }

    /// <summary>Makes the present settings and the user's table those at power-on.</summary>
    /// <exception cref="RefusedException">The board could not store them. What it had saved before stands.</exception>
    public void Save() => scpi.Tell("*SAV 0", StorageWork);

    /// <summary>Makes the compiled settings those at power-on. What is playing stays, and so does the calibration.</summary>
    public void Forget() => scpi.Tell("MEM:CLE", StorageWork);

    /// <returns>Null, or why the board would not play a table that it had received whole.</returns>
    private RefusedException? LoadTable(KernelTable table, bool isReplacingWhatPlays, BoardSettings? settings, Action<long> weightsSent)
    {
        RefusedException? refusal = null;
        scpi.Deliver("The table", () =>
        {
            SendTable(table, weightsSent);

            // Firmware from before that query cannot be checked. A garbled query looks the same, but not twice.
            if ((HasReceived(table) ?? HasReceived(table)) is false)
            {
                return false;
            }

            try
            {
                FinishTable(table, isReplacingWhatPlays, settings);
            }
            catch (RefusedException refused) when (!scpi.RefusedSyntax && scpi.RefusalNumber != IllegalValue)
            {
                refusal = refused;
                return true;
            }

            return settings is null || ReadSettings() == settings;
        });
        return refusal;
    }

    private bool? HasReceived(KernelTable table) => scpi.Ask<bool?>(
        "TABL:DATA?",
        reply => ScpiClient.Numbers(reply).SequenceEqual([table.Factor, table.DelayHalves, .. Weights(table)]),
        (UndefinedHeader, _ => null));

    private void SendTable(KernelTable table, Action<long> weightsSent)
    {
        scpi.Tell($"TABL:BEG {table.Factor},{table.DelayHalves},{table.Length}");
        for (int next = 0; next < table.Length;)
        {
            int stop = Math.Min(next + MostWeightsInLine, table.Length);
            string line = $"{DataCommand}{table[next++]}";
            while (next < stop && $"{line},{table[next]}" is { Length: <= ScpiClient.LongestCommand } longer)
            {
                (line, next) = (longer, next + 1);
            }

            scpi.Tell(line);
            weightsSent(next);
        }
    }

    // A table that replaces the one playing would have to hold the old rate, so the board steps aside first.
    // It is all one line, which the board finishes even if the link is lost.
    private void FinishTable(KernelTable table, bool isReplacingWhatPlays, BoardSettings? settings)
    {
        _userWeights = table.Length;
        string stepAside = isReplacingWhatPlays ? $"CONF {Parked.Parameters};:" : "";
        scpi.Tell($"{stepAside}TABL:END{(settings is null ? "" : $";:CONF {settings.Parameters}")}", Work(table.Factor, table.Length));
    }

    private static TimeSpan Work(int factor, int weights) => (factor * WorkForEachPhase) + (weights * WorkForEachWeight);

    /// <summary>How long the board may take to build and time the kernel of these settings.</summary>
    public TimeSpan Work(BoardSettings settings)
    {
        var (kernel, factor) = (settings.Kernel, settings.Factor);
        int mostWeights = KernelTable.MaxTaps * factor;
        bool isKnown = Kernels.Names().Contains(kernel) && Kernels.Suits(kernel, factor);
        int builtInWeights = isKnown ? Kernels.Build(kernel, factor).Length : mostWeights;
        return Work(factor, settings.PlaysUserTable ? Math.Min(_userWeights, mostWeights) : builtInWeights);
    }
}
