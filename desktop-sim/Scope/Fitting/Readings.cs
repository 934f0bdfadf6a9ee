namespace NanoUpsampler.Scope;

/// <summary>The ADC pin at the instants when a hypothesis has the ADC read it.</summary>
internal sealed class Readings
{
    private const double SlopeReachInputs = 0.04;
    private const double JumpReachInputs = 0.1;

    public Readings(InputTrace input, Polyphase layout, double lagPoints, TransferCurve curve)
    {
        double slopeReach = Math.Max(1, SlopeReachInputs * layout.PointsAnInput);
        double jumpReach = JumpReach(layout);
        (Values, Slopes, IsUnknown) = (new double[layout.Inputs], new double[layout.Inputs], new bool[layout.Inputs]);
        for (int index = 0; index < layout.Inputs; index++)
        {
            double instant = layout.Instant(index, lagPoints);
            double rise = curve.At(input.At(instant + slopeReach)) - curve.At(input.At(instant - slopeReach));
            Values[index] = input.At(instant);
            IsUnknown[index] = !input.Covers(instant) || input.JumpsNear(instant, jumpReach);
            Slopes[index] = IsUnknown[index] ? 0 : rise * layout.PointsAnInput / (2 * slopeReach);
        }
    }

    public double[] Values { get; }

    /// <summary>In the output's units, for each input period.</summary>
    public double[] Slopes { get; }

    /// <summary>Whether the pin cannot say what was read: before the capture began, or on the edge of a square wave.</summary>
    public bool[] IsUnknown { get; }

    public IEnumerable<int> Known => Enumerable.Range(0, Values.Length).Where(index => !IsUnknown[index]);

    /// <summary>How near an edge, in points, jitter may put a reading on either side.</summary>
    public static double JumpReach(Polyphase layout) => Math.Max(1.5, JumpReachInputs * layout.PointsAnInput);
}
