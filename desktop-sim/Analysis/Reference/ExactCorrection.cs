namespace NanoUpsampler.Analysis;

/// <summary>The ADC's correction as a formula in double. It takes nothing from the integer code but the knots.</summary>
internal sealed class ExactCorrection(IReadOnlyList<int> knots)
{
    private const double RawCodes = 4096;

    /// <summary>The kernel takes whole codes, so the straight line between two knots is rounded, with halves going up.</summary>
    public int Correct(int rawCode)
    {
        double place = rawCode / RawCodes * (knots.Count - 1);
        int below = (int)place;
        return (int)Math.Floor(double.Lerp(knots[below], knots[below + 1], place - below) + 0.5);
    }
}
