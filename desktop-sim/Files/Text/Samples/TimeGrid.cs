namespace NanoUpsampler.Files.Text;

/// <summary>Gives each time its place on an even grid, so that missing rows leave their places empty.</summary>
internal sealed class TimeGrid(Steps steps)
{
    private double? first;

    /// <summary>The last time's distance from the first, in the direction that the times run.</summary>
    public double Elapsed { get; private set; }

    /// <summary>The last time's place, from 0.</summary>
    public long Place { get; private set; }

    public bool HasStarted => first is not null;

    /// <summary>The best estimate so far.</summary>
    public double Step => Place > steps.Count ? Elapsed / Place : Math.Abs(steps.Usual);

    /// <summary>Returns the places moved: 1 as a rule, 0 for a repeated time, more after a gap.</summary>
    public long Add(double time)
    {
        if (first is null)
        {
            first = time;
            return 1;
        }

        double elapsed = steps.Usual < 0 ? first.Value - time : time - first.Value;
        long moved = Step > 0 ? (long)Math.Clamp(Math.Round((elapsed - Elapsed) / Step), 0, int.MaxValue) : 0;
        Elapsed = elapsed;
        Place += moved;
        return moved;
    }
}
