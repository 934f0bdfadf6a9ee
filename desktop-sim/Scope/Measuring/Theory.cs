using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>What a board with perfect converters would give from pin to pin, with this kernel at this ADC rate.</summary>
internal sealed class Theory(Kernel kernel, double rateHz)
{
    private readonly FrequencyResponse _response = new(kernel.Table);

    public string Name => $"{kernel.Name} at factor {kernel.Factor} and {rateHz:G7} Hz";

    private double OutputHz => rateHz * kernel.Factor;

    /// <summary>The kernel's gain, and the droop of a DAC that holds each output until the next.</summary>
    public double GainDb(double frequencyHz) =>
        Spectrum.ToDecibels(_response.Gain(frequencyHz / rateHz) * Math.Abs(MathNet.Numerics.Trig.Sinc(frequencyHz / OutputHz)));

    /// <summary>A tone's images up to a frequency, in rising order.</summary>
    public IEnumerable<Spur> Images(double toneHz, double highestHz) => Enumerable.Range(0, (int)Math.Min((highestHz / rateHz) + 2, 1e4))
        .SelectMany(multiple => new[] { (multiple * rateHz) - (toneHz % rateHz), (multiple * rateHz) + (toneHz % rateHz) })
        .Where(hz => hz > 0 && hz <= highestHz && Math.Abs(hz - toneHz) > 1e-9 * toneHz)
        .Order()
        .Select(hz => new Spur(hz, GainDb(hz) - GainDb(toneHz)));

    /// <summary>The outputs after a step, from 0 to 1, and when each starts. Time 0 is when they pass half way.</summary>
    public (double[] Shares, double FirstSeconds, double OutputSeconds) Step()
    {
        double[] shares = [0, .. new StepResponse(kernel).Shares];

        // An output that lies just half way is passed in its middle.
        double halfWay = (Array.FindIndex(shares, share => share > 0.499) + Array.FindIndex(shares, share => share > 0.501)) / 2.0;
        return (shares, -halfWay / OutputHz, 1 / OutputHz);
    }
}
