namespace NanoUpsampler.Scope;

/// <summary>A run of a capture's points, from <paramref name="Start"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public double Middle => (Start + End) / 2.0;

    /// <summary>The part between two points, in either order, that lies within this stretch.</summary>
    public Stretch Between(double one, double other) =>
        new((int)Math.Clamp(Math.Min(one, other), Start, End), (int)Math.Clamp(Math.Max(one, other), Start, End));

    public Stretch Share(double from, double to) => Between(Start + (from * Length), Start + (to * Length));
}
