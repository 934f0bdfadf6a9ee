using System.Numerics;

namespace NanoUpsampler.Tests.Scope.Measuring;

/// <summary>What the bench model must give from pin to pin, from its kernel's definition.</summary>
internal static class Formula
{
    /// <summary>Within the straight part of the ADC's curve, and caught by an 8-bit oscilloscope.</summary>
    public static readonly BenchModel Bench = new() { AmplitudeVolts = 0.8, OffsetVolts = 1.64, TracksBias = false, RateHz = 200.7 };

    // The ADC's codes a volt there, the shift from 12 bits to 8, and the DAC's volts a code.
    private const double PinGain = (2811 - 823) / (2.462 - 0.819) / 16 * (3.171 - 0.114) / 255;

    /// <summary>The kernel, the DAC's hold and settling, and the wait for the first output.</summary>
    public static Complex Gain(BenchModel bench, double frequencyHz)
    {
        double turn = Math.Tau * frequencyHz / (bench.RateHz * bench.Factor);
        Complex kernel = BenchKernels.Impulse(bench.Kernel, bench.Factor)
            .Select((weight, index) => Complex.FromPolarCoordinates(weight / bench.Factor, -turn * index)).Aggregate(Complex.Add);
        var hold = Complex.FromPolarCoordinates(Math.Sin(turn / 2) / (turn / 2), -turn * (0.5 + (bench.LatencyInputs * bench.Factor)));
        return PinGain * kernel * hold / new Complex(1, turn * bench.SettlingOutputs);
    }

    public static double Decibels(Complex gain) => 20 * Math.Log10(gain.Magnitude);

    /// <summary>The outputs after a unit step, which are the running sums of each phase's weights.</summary>
    public static double[] Step(string kernel, int factor)
    {
        double[] impulse = BenchKernels.Impulse(kernel, factor);
        return [.. Enumerable.Range(0, impulse.Length + factor).Select(output =>
            impulse.Where((_, index) => index <= output && (output - index) % factor == 0).Sum())];
    }

    /// <summary>A generator's single sweep over the whole capture, in cycles an input.</summary>
    public static BenchModel Sweeping(this BenchModel bench, double from, double to, bool isLogarithmic = false) => bench with
    {
        Signal = time => (time - bench.StartInputs) / bench.Inputs is var share && isLogarithmic
            ? Math.Sin(Math.Tau * bench.Inputs * from * Math.Pow(to / from, share) / Math.Log(to / from))
            : Math.Sin(Math.Tau * bench.Inputs * share * (from + ((to - from) * share / 2))),
    };
}
