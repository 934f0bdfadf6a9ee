namespace NanoUpsampler.Files.Text;

/// <summary>Deals the rows of a one-column table to the channels that take turns in it.</summary>
internal sealed class DealtSource : IFrameSource
{
    private readonly IFrameSource rows;
    private readonly int channels;

    public DealtSource(IFrameSource rows, Turns turns, Survey survey)
    {
        if (((LineList[])[survey.Damaged, survey.OutOfTurn, survey.Channels[0].Missing]).FirstOrDefault(lines => lines.Count > 0) is LineList faulty)
        {
            throw new InvalidDataException(
                $"its rows hold {Wording.Excerpt(string.Join(", ", turns.Names))} in turn, but not on {faulty}. Mend that, or export each channel as a column.");
        }

        this.rows = rows;
        channels = turns.Labels.Length;
        Contents all = rows.Contents;
        if (all.Frames < channels)
        {
            throw new InvalidDataException($"its {channels} channels take turns, and it has only {Wording.Count(all.Frames, "row")}.");
        }

        string[] cutShort = all.Frames % channels == 0 ? [] : ["it ends before every channel has had its turn; that last round is left out"];
        Contents = all with { ChannelNames = [.. turns.Names], Frames = all.Frames / channels, Warnings = [.. all.Warnings, .. cutShort] };
    }

    public Contents Contents { get; }

    // The rows are in interleaved order already.
    public int Read(Span<double> interleaved, Span<double> seconds) => rows.Read(interleaved[..^(interleaved.Length % channels)], []) / channels;

    public void Rewind() => rows.Rewind();
}
