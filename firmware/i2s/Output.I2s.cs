namespace NanoUpsampler.Firmware
{
    // Only this build names I2sOutput, so the DAC build deploys to an image that has no I2S.
    internal abstract partial class Output
    {
        static partial void CreateI2s(Hardware hardware, Breaks breaks, ref Output i2s) => i2s = new I2sOutput(hardware, breaks);
    }
}
