using System.Numerics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>The DAC pin's voltage over the ADC pin's, at one frequency.</summary>
internal sealed record ResponsePoint(double FrequencyHz, Complex Gain)
{
    public double GainDb => Spectrum.ToDecibels(Gain.Magnitude);

    /// <summary>From -180 to 180. A delay makes it fall as the frequency rises.</summary>
    public double PhaseDegrees => double.RadiansToDegrees(Gain.Phase);
}
