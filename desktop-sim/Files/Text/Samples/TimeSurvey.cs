namespace NanoUpsampler.Files.Text;

/// <summary>How the rows of a table are spaced.</summary>
internal enum Spacing
{
    /// <summary>There are no times, or they never change.</summary>
    Untimed,

    /// <summary>On an even grid, perhaps with a few rows missing or repeated.</summary>
    Even,

    /// <summary>Even, as far as times with too few digits can show.</summary>
    Coarse,
    Uneven,

    /// <summary>The times turn back.</summary>
    Disordered,
}

/// <summary>Watches every time in a file go by, in constant memory, to tell how they are spaced.</summary>
internal sealed class TimeSurvey(Steps steps, IEnumerable<Cell> firstTimes)
{
    /// <summary>How far a time may stray from its place, in steps, beyond what rounding explains.</summary>
    private const double Stray = 0.15;

    /// <summary>Some scopes keep time in a float, whose error grows as they add step to step.</summary>
    private const double FloatError = 1.2e-7;
    private const double FloatDrift = 5e-6;

    private readonly TimeGrid grid = new(steps);
    private readonly SlopeRange byPlace = new();
    private readonly SlopeRange byRow = new();
    private readonly TickFit ticks = new();
    private int mostDigits = firstTimes.Max(time => time.Digits);
    private int finestPlace = firstTimes.Min(time => time.LastPlace);
    private (int Place, double Size) resolution = (int.MinValue, 0);
    private double firstError;
    private double shortestStep = double.PositiveInfinity;
    private double longestStep;
    private long rows;
    private long explainedGaps;
    private bool lostRows;
    private bool slipped;

    public Cell First { get; private set; }

    public TimeOutliers Outliers { get; } = new(steps);

    public LineList Gaps { get; } = new();

    public LineList Repeats { get; } = new();

    public long MissingRows { get; private set; }

    public long? FirstUnevenLine { get; private set; }

    public long? FirstBackwardLine { get; private set; }

    public double Elapsed => grid.Elapsed;

    public long Places => grid.Place + 1;

    public bool IsInPairs => Repeats.Count * 2 == rows && Gaps.Count == 0;

    public Spacing Spacing =>
        FirstBackwardLine is not null ? Spacing.Disordered
        : Elapsed == 0 ? Spacing.Untimed
        : IsInPairs ? Spacing.Uneven

        // Rounding makes false gaps or repeats at regular places, and a few real ones can look the same.
        : Faults >= 4 && (Repeats.Count > 0 || Faults > rows / 50) && byRow.Exists && !lostRows ? Spacing.Coarse
        : byPlace.Exists && !slipped && grid.Place > 0 && HasFewFaults ? Spacing.Even
        : Spacing.Uneven;

    /// <summary>Samples for each unit of time, with how far off that may be as a part of it.</summary>
    public (double Rate, double RelativeError) Estimate
    {
        get
        {
            bool isCoarse = Spacing == Spacing.Coarse;
            double rate = (isCoarse ? rows - 1 : grid.Place) / Elapsed;
            double jitter = isCoarse ? Math.Max(longestStep, resolution.Size) : Math.Max(0, longestStep - shortestStep);
            (rate, double error) = isCoarse && ticks.Ticks > 1 ? (1 / ticks.Step, ticks.RelativeError) : (rate, jitter / Elapsed);
            return (rate, 1e-12 + Math.Max(error, Math.Min(jitter * rate, mostDigits <= 9 ? FloatDrift : 0)));
        }
    }

    /// <summary>The part of the elapsed time that the rounding of its two ends may make up.</summary>
    public double RoundingShare => (resolution.Size + (Math.Abs(First.Value) * 1e-15)) / Elapsed;

    private long Faults => Gaps.Count + Repeats.Count;

    private bool HasFewFaults => Faults - explainedGaps <= Math.Max(1, rows / 8) && MissingRows <= 10 * rows;

    public void Add(Cell time, long line, bool followsUnreadable)
    {
        double before = grid.Elapsed, step = grid.Step;
        long moved = grid.Add(time.Value);
        double error = RoundingError(time);
        Outliers.Add(time.Value, line);
        if (rows++ == 0)
        {
            (First, firstError) = (time, error);
            return;
        }

        double taken = grid.Elapsed - before, allowed = (Stray * step) + firstError + error;
        lostRows |= followsUnreadable;
        slipped |= moved <= 2 && Math.Abs(taken - (moved * step)) > 2 * ((Stray * step) + error);
        byRow.Narrow(rows - 1, grid.Elapsed, allowed);
        byPlace.Narrow(grid.Place, grid.Elapsed, Math.Min(allowed, 0.6 * step));
        FirstBackwardLine ??= taken < 0 ? line : null;
        FirstUnevenLine ??= Math.Abs(taken - step) > Stray * step || !byPlace.Exists ? line : null;
        if (taken > 0)
        {
            ticks.Add(rows, before + (taken / 2));
        }

        if (moved == 1)
        {
            (shortestStep, longestStep) = (Math.Min(shortestStep, taken), Math.Max(longestStep, taken));
        }
        else
        {
            (moved == 0 ? Repeats : Gaps).Add(line);
            MissingRows += Math.Max(0, moved - 1);
            explainedGaps += followsUnreadable ? 1 : 0;
        }
    }

    /// <summary>A writer keeps either a count of decimals or a count of digits, and may drop trailing zeros.</summary>
    private double RoundingError(Cell time)
    {
        mostDigits = Math.Max(mostDigits, time.Digits);
        finestPlace = Math.Min(finestPlace, time.LastPlace);
        int place = time.Digits == 0 ? finestPlace : Math.Max(finestPlace, time.LastPlace + time.Digits - mostDigits);
        if (place != resolution.Place)
        {
            resolution = (place, Math.Pow(10, place));
        }

        bool mayBeFloat = time is { Kind: CellKind.Number, LastPlace: < 0 } && mostDigits <= 9;
        return (resolution.Size / 2) + (mayBeFloat ? Math.Abs(time.Value) * FloatError : 0);
    }

    /// <summary>The slopes of the lines from the first point that pass near enough to every later one.</summary>
    private sealed class SlopeRange
    {
        private double least = double.NegativeInfinity;
        private double most = double.PositiveInfinity;

        public bool Exists => least <= most;

        public void Narrow(long x, double y, double allowed)
        {
            if (x > 0)
            {
                least = Math.Max(least, (y - allowed) / x);
                most = Math.Min(most, (y + allowed) / x);
            }
        }
    }
}
