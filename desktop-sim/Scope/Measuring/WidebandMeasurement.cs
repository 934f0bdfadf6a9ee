using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>What became of a sweep, noise or several tones.</summary>
/// <param name="Response">In rising order, at the frequencies where the capture settles it.</param>
internal sealed record WidebandMeasurement(ResponsePoint[] Response) : Measurement
{
    private const int PointsPerFastestCycle = 16;
    private const int FewestCycles = 12;
    private const int FewestFrequencies = 2;

    // In points. A lead this short is within the error of no delay at all.
    private const double SameMoment = 0.05;

    // Standard errors of 0.15 and 0.6 dB: a gain's error is complex, and half of it is in the phase.
    private const double UsualError = 0.025;
    private const double MostError = 0.1;

    // Past this the response may have gone through a zero, where its phase jumps.
    private const double PassbandDb = 10;

    // A signal that repeats matches itself about equally well at many lags.
    private const double EqualMatch = 0.95;

    // And some match their own inverse as well. An output is the less likely to be inverted.
    private const double InvertedMatch = 0.9;

    // A correlation that two unrelated traces do not reach.
    private const double SureMatch = 0.7;

    public override string Kind => "wideband";

    /// <exception cref="RefusedException">The response cannot be told at two frequencies or more.</exception>
    public static Measurement Of(ProbedPins captured)
    {
        double topCycles = Occupancy(captured.Adc.Values).TopCycles;
        if (topCycles * captured.Length < FewestCycles)
        {
            throw new RefusedException("The ADC pin carries no tone and no step, and too few cycles of anything else. Capture for longer.");
        }

        ProbedPins pins = captured.Averaged(Math.Max(1, (int)(1 / topCycles / PointsPerFastestCycle)));
        (double[] input, double[] output) = (Centred(pins.Adc.Values), Centred(pins.Dac.Values));
        var (lag, looksSwapped) = Lag(input, output);
        var (firstInput, firstOutput, length) = (Math.Max(-lag, 0), Math.Max(lag, 0), pins.Length - Math.Abs(lag));
        var spectrogram = new CrossSpectrogram(
            input[firstInput..(firstInput + length)],
            output[firstOutput..(firstOutput + length)],
            topCycles * captured.PointsPerSecond / pins.PointsPerSecond,
            Occupancy(input).NoisePower);
        BandGain[] all = [.. spectrogram.Gains()];

        // A noisy board gets rougher points, rather than none.
        double goodError = all.Select(band => band.Error).Order().ElementAtOrDefault(Math.Max(all.Length / 4, FewestFrequencies - 1));
        double allowed = goodError < 0.8 * UsualError ? UsualError : Math.Min(2 * goodError, MostError);
        BandGain[] aligned = Array.FindAll(all, band => band.Error <= allowed);
        if (aligned.Length < FewestFrequencies)
        {
            throw new RefusedException("The ADC pin carries no tone and no step, and the DAC pin follows it too loosely for a response. "
                + "Check the probes, keep the signal below half the ADC's rate, and sweep for 400 readings or more.");
        }

        double delayPoints = lag + GroupDelay(aligned);
        ResponsePoint[] response = [.. aligned.Select(point => new ResponsePoint(
            point.Cycles * pins.PointsPerSecond, point.Gain * Complex.FromPolarCoordinates(pins.Scale, -Math.Tau * point.Cycles * lag)))];
        double roughness = aligned.Max(band => band.Error);
        string? note = roughness <= UsualError ? null : "The DAC pin is noisy, or not in step with the ADC pin throughout, "
            + $"so a point may be off by {Spectrum.ToDecibels(1 + (2 * roughness)):0.0} dB. A longer capture helps.";
        var measured = new WidebandMeasurement(response) { DelaySeconds = delayPoints / pins.PointsPerSecond, LooksSwapped = looksSwapped };
        return delayPoints > -SameMoment ? measured.Noting(note) : throw new RefusedException(Backwards);
    }

    private static double[] Centred(double[] values)
    {
        double mean = SignalMath.Mean(values);
        return Array.ConvertAll(values, value => value - mean);
    }

    // The frequency below which nearly all of a signal lies, in cycles a point, and the power of the noise under it.
    private static (double TopCycles, double NoisePower) Occupancy(double[] values)
    {
        const double Share = 0.98;
        const double QuietShare = 0.1;
        double[] powers = Array.ConvertAll(SignalMath.Magnitudes(values), SignalMath.Square);

        // The power in a bin of noise is exponentially distributed, and a signal may fill most of the bins.
        double floor = powers.Quantile(QuietShare) / -Math.Log(1 - QuietShare);
        double[] signal = Array.ConvertAll(powers, power => power > CrossSpectrogram.OverNoise * floor ? power : 0);
        double left = Share * signal.Sum();
        return (signal.TakeWhile(power => (left -= power) > 0).Count() / (2.0 * signal.Length), floor / values.Length);
    }

    // The points by which the output best matches the input. Of equal matches the shortest delay, and whether a lead is far shorter.
    private static (int Points, bool LooksSwapped) Lag(double[] input, double[] output)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * input.Length));
        Complex[] cross = [.. CrossSpectrogram.Transform(output, size).Zip(
            CrossSpectrogram.Transform(input, size), (late, early) => late * Complex.Conjugate(early))];
        Fourier.Inverse(cross, FourierOptions.NoScaling);
        var (inputEnergy, outputEnergy) = (EnergyUpTo(input), EnergyUpTo(output));
        double Match(int lag)
        {
            double match = cross[(lag + size) % size].Real / Math.Sqrt(Overlapping(inputEnergy, -lag) * Overlapping(outputEnergy, lag));
            return (match > 0 ? match : -InvertedMatch * match) / size;
        }

        int reach = input.Length / 3;
        int best = Enumerable.Range(-reach, (2 * reach) + 1).MaxBy(Match);
        bool IsPeak(int lag) => Match(lag) >= Math.Max(EqualMatch * Match(best), Math.Max(Match(lag - 1), Match(lag + 1)));
        int delay = Enumerable.Range(-1, reach).FirstOrDefault(IsPeak, best);
        return delay < -PointsPerFastestCycle && Match(delay) > SureMatch
            ? throw new RefusedException(Backwards)
            : (delay, Enumerable.Range(1, Math.Max(delay / 3, 0)).Any(lead => IsPeak(-lead)));

        static double Overlapping(double[] energy, int lag) => energy[^(Math.Max(-lag, 0) + 1)] - energy[Math.Max(lag, 0)];

        static double[] EnergyUpTo(double[] values)
        {
            double sum = 0;
            return [0, .. values.Select(value => sum += value * value)];
        }
    }

    // The slope of the straight line through the passband's phase, in points.
    private static double GroupDelay(BandGain[] points)
    {
        double secondHighest = points.Select(point => point.Gain.Magnitude).OrderDescending().ElementAt(1);
        var passed = Array.FindAll(points, point => Spectrum.ToDecibels(point.Gain.Magnitude / secondHighest) > -PassbandDb);
        double[] phases = new double[passed.Length];
        for (int index = 1; index < passed.Length; index++)
        {
            phases[index] = phases[index - 1] + (passed[index].Gain / passed[index - 1].Gain).Phase;
        }

        return -MathNet.Numerics.Fit.Line(Array.ConvertAll(passed, point => point.Cycles), phases).B / Math.Tau;
    }
}
