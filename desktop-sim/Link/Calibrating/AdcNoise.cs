namespace NanoUpsampler.Link.Calibrating;

/// <summary>The whole of an ADC's noise, as its board measured it in a sweep, and what that means for the output.</summary>
/// <param name="SpikePercent">The share of the readings that were more than two of the DAC's steps off.</param>
/// <param name="RmsCodes">The rms error of one reading.</param>
/// <param name="RmsCodesOfMedian3">The same of the median of three successive readings.</param>
/// <param name="RmsCodesOfMedian5">The same of five.</param>
internal sealed record AdcNoise(double SpikePercent, double RmsCodes, double RmsCodesOfMedian3, double RmsCodesOfMedian5)
{
    // In ADC codes, squared. The DAC's rounding is a step squared over 12, and a real DAC's unevenness is as much again.
    private const double FullSinePower = 2048 * 2048 / 2.0;
    private const double DacNoisePower = 2 * 16 * 16 / 12.0;

    // A change that gains less is not advised.
    private const double WorthwhileDb = 2;

    /// <returns>Null if the board's firmware does not measure it.</returns>
    public static AdcNoise? Ask(ScpiClient scpi) => scpi.Ask<AdcNoise?>(
        "CAL:NOIS?",
        reply => ScpiClient.Numbers(reply) is [>= 0 and var spikes, >= 0 and var one, >= 0 and var three, >= 0 and var five]
            ? new(spikes / 10.0, one / 1000.0, three / 1000.0, five / 1000.0)
            : throw new FormatException(),
        expected: (RemoteBoard.UndefinedHeader, _ => null));

    /// <summary>The signal to noise and distortion of a slow sine at full scale, on a calibrated board with this median.</summary>
    public double PurityDb(int median) => PurityWith(median switch { 3 => RmsCodesOfMedian3, 5 => RmsCodesOfMedian5, _ => RmsCodes });

    /// <summary>What would make the output cleaner, a sentence for each. None for a quiet ADC.</summary>
    public string[] Advice()
    {
        int median = PurityDb(5) - PurityDb(3) >= WorthwhileDb ? 5 : 3;
        string[] advice =
        [
            "Put 100 nF from GPIO34 to ground, close to the pin, and switch Wi-Fi off. Then calibrate again.",
            $"A median helps too: 'upsampler device set --median {median}', and then 'upsampler device save'.",
        ];
        return PurityWith(0) - PurityDb(1) < WorthwhileDb ? [] : PurityDb(median) - PurityDb(1) < WorthwhileDb ? advice[..1] : advice;
    }

    private static double PurityWith(double rmsCodes) =>
        Math.Round(10 * Math.Log10(FullSinePower / (DacNoisePower + (rmsCodes * rmsCodes))), 1);
}
