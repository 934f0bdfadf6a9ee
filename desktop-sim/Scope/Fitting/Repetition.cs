using NanoUpsampler.Analysis;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>A signal locked to the ADC brings back the same rounding errors each cycle, and those repeats are no new evidence.</summary>
internal static class Repetition
{
    // Rounding, and the unevenness of the DAC's codes.
    private const double FixedErrorCodes = 0.45;

    /// <summary>How many times over the levels overstate their evidence: at least 1.</summary>
    public static double Of(Fit fit)
    {
        Evidence evidence = fit.Evidence;
        double[] levels = evidence.Levels;
        double[] residuals = [.. levels.Select((_, level) => evidence.Counts[level] ? fit.Residual(level) : 0)];
        double variance = (Vectors.Dot(residuals, residuals) / residuals.Length) + 1e-30;
        double fixedVariance = Square(FixedErrorCodes * evidence.Pins.Code);
        double repeats = 1;
        for (int lag = fit.Kernel.Factor; lag <= levels.Length / 2; lag++)
        {
            // Noise that the kernel has smoothed is like itself at one lag, but not again at twice that.
            int overlap = levels.Length - lag;
            double measured = Math.Min(Correlation(lag), 2 * lag < overlap ? Correlation(2 * lag) : 1) - (2 / Math.Sqrt(overlap));

            // Noise can hide the fixed errors from that test, so they are assumed wherever the levels repeat.
            ReadOnlySpan<double> early = levels.AsSpan(0, overlap);
            ReadOnlySpan<double> late = levels.AsSpan(lag);
            double change = (Vectors.Dot(early, early) + Vectors.Dot(late, late) - (2 * Vectors.Dot(early, late))) / (2 * overlap);
            double assumed = change < 1.5 * variance ? fixedVariance / (fixedVariance + change) : 0;
            repeats = Math.Max(repeats, 1 + (Math.Min(Math.Max(measured, assumed), 1) * overlap / lag));
        }

        return repeats;

        double Correlation(int lag) => Vectors.Dot(residuals.AsSpan(lag), residuals) / (residuals.Length - lag) / variance;
    }
}
