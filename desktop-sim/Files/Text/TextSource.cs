using System.Text;

namespace NanoUpsampler.Files.Text;

/// <summary>The samples of a text file: a second pass over its rows, which fills the holes that the first one found.</summary>
/// <remarks>
/// The first lines give the <see cref="Dialect"/>, the <see cref="NumericBlock"/> and its <see cref="Layout"/>.
/// A <see cref="Survey"/> then checks every row, and <see cref="Timing"/> settles the rate.
/// </remarks>
internal sealed class TextSource : IFrameSource
{
    private readonly RowReader rows;
    private readonly Axis? axis;
    private readonly ChannelSurvey[] channels;
    private readonly Timing timing;
    private readonly double[] frame;
    private TimeGrid? grid;
    private long framesRead;

    /// <summary>Frames until the row last read has been given out. Those before it hold the frame before.</summary>
    private long framesToRow;

    private TextSource(Encoding encoding, Reading reading, double? givenRateHz)
    {
        rows = reading.Rows;
        timing = new Timing(reading.Layout, reading.Survey, givenRateHz);
        Contents = TextReport.Describe(encoding, reading, timing);
        axis = reading.Layout.Axis;
        channels = reading.Survey.Channels;
        frame = new double[channels.Length];
        Rewind();
    }

    public Contents Contents { get; }

    public static IFrameSource Open(Stream stream, ReadOptions options)
    {
        Encoding encoding = TextEncoding.Detect(stream);
        var reading = Reading.Of(new LineReader(stream, encoding), options);
        var source = new TextSource(encoding, reading, options.FileRateHz);
        return reading.Layout is { IsDealt: true, Turns: Turns turns } ? new DealtSource(source, turns, reading.Survey) : source;
    }

    public int Read(Span<double> interleaved, Span<double> seconds)
    {
        int frames = (int)Math.Min(interleaved.Length / frame.Length, Contents.Frames - framesRead);
        for (int i = 0; i < frames; i++)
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
        grid = axis is null ? null : new TimeGrid(axis.Steps);
        (framesRead, framesToRow) = (0, 0);
        for (int i = 0; i < frame.Length; i++)
        {
            frame[i] = channels[i].First;
        }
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
