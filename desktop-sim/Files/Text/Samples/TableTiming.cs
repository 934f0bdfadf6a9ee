namespace NanoUpsampler.Files.Text;

/// <summary>Settles a table's rate from its times, its settings and the user's word, and says how.</summary>
internal sealed class TableTiming
{
    private readonly TableSchema schema;
    private readonly TableSurvey survey;

    public TableTiming(TableSurvey survey, double? givenRateHz)
    {
        (schema, this.survey) = (survey.Schema, survey);
        Spacing = survey.Times?.Spacing ?? Spacing.Untimed;
        if (schema.Axis is not Axis axis || survey.Times is not TimeSurvey times || Spacing == Spacing.Untimed)
        {
            TakeStatedRate(schema.Axis is null ? "it has no column of times" : "it has only one time", samplesPerRow: 1);
        }
        else if (Spacing == Spacing.Disordered || (Spacing == Spacing.Uneven && axis.IsIndex))
        {
            TakeRowsInOrder(axis, times, givenRateHz);
        }
        else if (axis.IsIndex)
        {
            TakeStatedRate("it has an index but no times", 1 / times.Estimate.Rate);
        }
        else
        {
            TakeTimes(axis, times, givenRateHz is not null);
        }

        RateHz = Spacing == Spacing.Uneven ? null : givenRateHz ?? RateHz;
    }

    public Spacing Spacing { get; private set; }

    public double? RateHz { get; private set; }

    /// <summary>Where the rate came from, or why there is none.</summary>
    public string RateNote { get; private set; } = "";

    /// <summary>The length of one unit of the time column.</summary>
    public double UnitSeconds { get; private set; } = 1;

    /// <summary>The first frame's time, where the rows keep to times that are plain numbers.</summary>
    public double? StartSeconds => schema.Axis is { IsIndex: false } && Spacing != Spacing.Disordered
        && survey.Times is { First: { Kind: CellKind.Number } first } times
        ? (first.Value - (Spacing == Spacing.Even ? survey.LostFirstRows / times.Estimate.Rate : 0)) * UnitSeconds
        : null;

    public string TimeNote => schema.Axis switch
    {
        null => schema.IsInterleaved ? "no column; the channels take turns, a row each" : "no column; one row for each sample",
        { IsIndex: true } => $"{schema.Axis.Column} is an index",
        { LargerParts: [Column hours, ..] } => $"columns {hours.Index + 1} to {schema.Axis.Column.Index + 1}, as a time of day",
        { Column.Title.Unit: { Quantity: Quantity.Seconds } unit } => $"{schema.Axis.Column}, in {unit}",
        _ => $"{schema.Axis.Column}, with no unit, taken " + (UnitSeconds == 1 ? "as seconds" : $"in units of {UnitSeconds:G6} s"),
    };

    public List<string> Warnings { get; } = [];

    public long Frames => Spacing switch
    {
        Spacing.Untimed when survey.Times is null => survey.Rows + survey.Damaged.Count,
        Spacing.Even when survey.Times is { } times => survey.LostFirstRows + times.Places,
        _ => survey.Rows,
    };

    private static bool Agree(double rateHz, double otherHz, double relativeError) => Math.Abs(rateHz - otherHz) <= rateHz * relativeError;

    private void TakeStatedRate(string whyNeeded, double samplesPerRow)
    {
        StatedRate? stated = schema.Settings.Rates.FirstOrDefault();
        RateHz = stated is null ? null : NominalRate.Near(stated.Hertz / samplesPerRow, 1e-12);
        RateNote = stated is null ? $"{whyNeeded}, and states no rate. Give one with {MessageText.RateOption}" : $"from {stated}";
        if (stated is not null && schema.Settings.Rates.FirstOrDefault(each => !Agree(stated.Hertz, each.Hertz, 0.01)) is { } other)
        {
            Warnings.Add($"{stated} gives {stated.Hertz:G9} Hz, which is used, but {other} gives {other.Hertz:G9} Hz. "
                + "Choose with --file-rate HZ");
        }
    }

    private void TakeRowsInOrder(Axis axis, TimeSurvey times, double? givenRateHz)
    {
        string fault = times.FirstBackwardLine is long line ? $"{axis.Column} turns back at line {line}"
            : $"{axis.Column} counts unevenly from line {times.FirstUnevenLine}";
        if (givenRateHz is null)
        {
            throw new InvalidDataException(
                $"{fault}: a row is damaged, or it holds several captures. "
                + "Give --file-rate HZ to take the rows as they come, or --time-column 0 if that column is a signal.");
        }

        Spacing = Spacing.Disordered;
        Warnings.Add($"{fault}, so it is ignored and the rows are taken as they come");
    }

    private void TakeTimes(Axis axis, TimeSurvey times, bool rateIsGiven)
    {
        Title title = axis.Column.Title;
        bool hasUnit = title.Quantity == Quantity.Seconds;
        UnitSeconds = hasUnit && axis.LargerParts.Length == 0 ? title.Unit.Size : 1;
        var (rate, relativeError) = times.Estimate;
        StatedRate? stated = Spacing == Spacing.Uneven ? null : FindAgreeing(rate, Math.Max(relativeError, 1e-3), hasUnit);
        if (!hasUnit && stated is null)
        {
            GuessUnit(axis, rateIsGiven && Spacing != Spacing.Uneven);
        }

        if (axis.Steps.Usual < 0)
        {
            Warnings.Add("its times run backwards; the samples are read in the order of the file");
        }

        if (Spacing == Spacing.Uneven)
        {
            string cause = times.IsInPairs
                ? $"every time appears twice from line {times.FirstUnevenLine}, as in the min/max pairs of peak detection"
                : $"its times are uneven, first at line {times.FirstUnevenLine}";
            RateNote = $"{cause}. With {MessageText.RateOption} the samples are interpolated to that rate";
            Warnings.AddRange(rateIsGiven ? [] : [$"it has no rate of its own: {RateNote}"]);
            if (times.First.Kind == CellKind.Clock)
            {
                Warnings.Add("if its uneven times of day only tell when each line arrived, ignore them with --time-column 0");
            }

            return;
        }

        rate /= UnitSeconds;

        // A second is no round number of days, so times in days are rounded however even their steps look.
        relativeError = UnitSeconds == Unit.DaySeconds ? Math.Max(relativeError, times.RoundingShare) : relativeError;
        RateHz = stated is not null && Agree(rate, stated.Hertz, relativeError) ? stated.Hertz
            : NominalRate.Near(rate, Math.Min(relativeError, 0.02));
        RateNote = stated is not null ? $"from the times, which agree with {stated}"
            : schema.Settings.Rates.FirstOrDefault() is StatedRate other ? $"from the times, though {other} gives {other.Hertz:G9} Hz"
            : "from the times";
        if (Spacing == Spacing.Coarse)
        {
            Warnings.Add($"its times have too few digits to tell every row from the next (see line {times.FirstUnevenLine}). "
                + "The rows are taken as evenly spaced; a missing one would not be noticed");
        }
    }

    /// <summary>A stated rate that the times bear out. It also gives times with no unit theirs.</summary>
    private StatedRate? FindAgreeing(double rate, double relativeError, bool hasUnit)
    {
        foreach (StatedRate stated in schema.Settings.Rates)
        {
            double[] units = hasUnit ? [UnitSeconds] : rate == 1 ? [1 / stated.Hertz] : [1, 1e-3, 1e-6, 1e-9, 1e-12];
            foreach (double seconds in units.Where(seconds => Agree(rate / seconds, stated.Hertz, relativeError)))
            {
                UnitSeconds = seconds;
                return stated;
            }
        }

        return null;
    }

    private void GuessUnit(Axis axis, bool unitIsMoot)
    {
        string unknown = axis.Column.Title.UnitText;
        TimeUnitGuess? guess = schema.Settings.TimeUnit is null ? TimeUnitGuess.Find(schema.Table, axis) : null;
        UnitSeconds = (schema.Settings.TimeUnit ?? guess?.Unit)?.Size ?? 1;
        string? doubt = guess is not null && UnitSeconds != 1 ? $"is taken in {guess.Unit}, since {guess.Reason}"
            : unknown.Length > 0 ? $"is in '{unknown}', which is no known unit, and is taken as seconds"
            : UnitSeconds != 1 ? $"has no unit, and is taken in {schema.Settings.TimeUnit} as the settings say"
            : schema.Settings.TimeUnit is not null || guess is not null || Math.Abs(axis.Steps.Usual) < 1 ? null
            : "has no unit and long steps, and is taken as seconds";
        if (doubt is not null && !unitIsMoot)
        {
            Warnings.Add($"the time in {axis.Column} {doubt}. If that is wrong, give --file-rate HZ");
        }
    }
}
