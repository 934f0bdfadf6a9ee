using NanoUpsampler.Analysis;

namespace NanoUpsampler.Panel.Display;

/// <summary>The value is the sign of the slope.</summary>
internal enum TriggerEdge
{
    Falling = -1,
    None = 0,
    Rising = 1,
}

/// <summary>Finds where the input crosses the middle of its swing, so that a repeating signal stands still.</summary>
internal static class Trigger
{
    // Less than this is the ADC's noise.
    private const int LeastSwingCodes = 40;

    // Of the swing. The signal must go this far back before it can trigger again.
    private const double Hysteresis = 0.2;

    // At a few samples a cycle, a straight line between two of them would miss the crossing, and the traces would shake.
    private static readonly Kernel Smoothing = Kernel.BuiltIn("lagrange8", 8);

    /// <returns>The last crossing up to <paramref name="latestInput"/>, in inputs from the first; null if there is none.</returns>
    public static double? Find(int[] inputs, TriggerEdge edge, double latestInput)
    {
        if (edge == TriggerEdge.None || inputs.Max() - inputs.Min() < LeastSwingCodes)
        {
            return null;
        }

        double[] curve = Array.ConvertAll(Smooth(inputs), code => (int)edge * code);
        double level = (curve.Max() + curve.Min()) / 2;
        double armingLevel = level - (Hysteresis * (curve.Max() - curve.Min()));
        double? crossing = null;
        bool isArmed = false;
        for (int index = Smoothing.Table.Length; index < curve.Length; index++)
        {
            isArmed |= curve[index] < armingLevel;
            if (isArmed && curve[index] >= level)
            {
                double overshoot = (curve[index] - level) / (curve[index] - curve[index - 1]);
                double input = (index - overshoot - Smoothing.DelayOutputs) / Smoothing.Factor;
                crossing = input <= latestInput ? input : crossing;
                isArmed = false;
            }
        }

        return crossing;
    }

    private static double[] Smooth(int[] inputs)
    {
        var upsampler = new ExactUpsampler(Smoothing, new Scaling(Settings.AdcBits, Settings.AdcBits, Scaling.MidBias), gain: 1);
        double[] curve = new double[inputs.Length * Smoothing.Factor];
        foreach (var (index, code) in inputs.Index())
        {
            upsampler.Push(code, curve.AsSpan(index * Smoothing.Factor));
        }

        return curve;
    }
}
