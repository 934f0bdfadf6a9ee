using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope;

/// <summary>The sums over the levels that a <see cref="LinearFit"/> needs. They stay the same while the same levels are used.</summary>
internal sealed class LevelSums
{
    public LevelSums(Polyphase layout, double[] levels, double[][] ripples, bool[] used)
    {
        Used = used;
        Gram = layout.Gram(used);
        Levels = Masked(levels);
        Ripples = Array.ConvertAll(ripples, Masked);
        GatheredLevels = layout.Gather(Levels);
        GatheredRipples = Array.ConvertAll(Ripples, layout.Gather);
        RippleProducts = Array.ConvertAll(Ripples, left => Array.ConvertAll(Ripples, right => Vectors.Dot(left, right)));

        double[] Masked(double[] values) => [.. values.Select((value, level) => used[level] ? value : 0)];
    }

    public bool[] Used { get; }

    public BandMatrix Gram { get; }

    public double[] Levels { get; }

    public double[][] Ripples { get; }

    public double[] GatheredLevels { get; }

    public double[][] GatheredRipples { get; }

    public double[][] RippleProducts { get; }
}
