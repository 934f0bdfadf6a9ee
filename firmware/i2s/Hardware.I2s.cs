namespace NanoUpsampler.Firmware
{
    // Only this build names I2sOutput, so the DAC build deploys to an image that has no I2S.
    internal sealed partial class Hardware
    {
        partial void CreateI2s(Background background, Breaks breaks, ref Output i2s) =>
            i2s = _adcFault == null ? new I2sOutput(Adc, Pins, background, breaks) : new MissingOutput(_adcFault);
    }
}
