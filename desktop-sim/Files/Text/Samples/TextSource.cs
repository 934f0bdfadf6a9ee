namespace NanoUpsampler.Files.Text;

/// <summary>The samples stage: a second pass over the rows, which fills the holes that the <see cref="TableSurvey"/> found.</summary>
internal sealed class TextSource(TableSurvey survey, TableTiming timing, Contents contents) : IFrameSource
{
    private readonly RowReader rows = survey.Reader;
    private readonly ChannelSurvey[] channels = survey.Channels;
    private readonly double[] frame = new double[survey.Channels.Length];
    private TimeGrid? grid;
    private long framesRead;

    /// <summary>Frames until the row last read has been given out. Those before it hold the frame before.</summary>
    private long framesToRow;

    public Contents Contents { get; set; } = contents;

    /// <summary><paramref name="guesses"/> are the warnings of earlier stages.</summary>
    public static TextSource Open(TableSurvey survey, double? givenRateHz, IEnumerable<string> guesses)
    {
        var timing = new TableTiming(survey, givenRateHz);
        Contents contents = TextReport.Describe(survey, timing, guesses);
        contents = survey.Schema is { IsInterleaved: true, Interleaving: { } order } ? Deinterleaved(contents, order, survey) : contents;
        var source = new TextSource(survey, timing, contents);
        source.Rewind();
        return source;
    }

    public int Read(Span<double> interleaved, Span<double> seconds)
    {
        // Interleaved rows come in the order that the caller wants already, a row for each channel.
        int width = Contents.ChannelNames.Count, rowsPerFrame = width / frame.Length;
        int frames = (int)Math.Min(interleaved.Length / width, Contents.Frames - framesRead);
        for (int i = 0; i < frames * rowsPerFrame; i++)
        {
            while (framesToRow == 0)
            {
                framesToRow = NextRow();
            }

            if (--framesToRow == 0)
            {
                TakeValues();
            }

            frame.CopyTo(interleaved[(i * frame.Length)..]);
            if (!seconds.IsEmpty && grid is not null)
            {
                seconds[i] = grid.Elapsed * timing.UnitSeconds;
            }
        }

        framesRead += frames;
        return frames;
    }

    public void Rewind()
    {
        rows.Rewind();
        grid = survey.Schema.Axis is Axis axis ? new TimeGrid(axis.Steps) : null;
        (framesRead, framesToRow) = (0, 0);
        for (int i = 0; i < frame.Length; i++)
        {
            frame[i] = channels[i].First;
        }
    }

    private static Contents Deinterleaved(Contents rows, Interleaving order, TableSurvey survey)
    {
        int count = order.Labels.Length;
        if (Array.Find([survey.Damaged, survey.WrongLabels, survey.Channels[0].Missing], lines => lines.Count > 0) is LineList faulty)
        {
            throw new InvalidDataException(
                $"its rows hold {order} in turn, but not on {faulty}. Mend that, or export each channel as a column.");
        }

        string[] cutShort = rows.Frames % count == 0 ? [] : ["it ends before every channel has had its turn; that last round is left out"];
        return rows.Frames >= count
            ? rows with { ChannelNames = [.. order.Names], Frames = rows.Frames / count, Warnings = [.. rows.Warnings, .. cutShort] }
            : throw new InvalidDataException($"its {count} channels take turns, and it has only {MessageText.Count(rows.Frames, "row")}.");
    }

    /// <summary>Reads a row, and returns how many frames after the last one it belongs.</summary>
    private long NextRow()
    {
        long unreadable = 0;
        for (LineKind kind; (kind = rows.Read()) != LineKind.Row;)
        {
            unreadable += kind switch
            {
                LineKind.End => throw new InputException("The input file changed while it was being read. Try again when it is complete."),
                LineKind.Unreadable => 1,
                _ => 0,
            };
        }

        long lost = grid is { HasStarted: false } ? rows.LostFirstRows : 0;
        long? moved = grid?.Add(rows.Time.Value);
        return moved is null ? 1 + unreadable : timing.Spacing == Spacing.Even ? lost + moved.Value : 1;
    }

    private void TakeValues()
    {
        for (int i = 0; i < frame.Length; i++)
        {
            double value = rows.Values[channels[i].Position].Value;
            frame[i] = double.IsNaN(value) ? frame[i] : Math.Clamp(value, channels[i].Min, channels[i].Max);
        }
    }
}
