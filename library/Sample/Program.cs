using System.Device.Adc;
using System.Device.Dac;
using nanoFramework.Hardware.Esp32;
using NanoUpsampler;

const int InputHz = 100, Factor = 5;
const int PeriodMicroseconds = 1_000_000 / (InputHz * Factor);

AdcChannel adc = new AdcController().OpenChannel(6);        // GPIO34
DacChannel dac = DacController.GetDefault().OpenChannel(0); // GPIO25
Upsampler upsampler = Upsampler.Create(Kernels.Build("min-norm", Factor), new Scaling(inBits: 12, outBits: 8));
ushort[] dacCodes = new ushort[Factor];

ulong due = HighResTimer.GetCurrent();
while (true)
{
    upsampler.Push(adc.ReadValue(), dacCodes);
    foreach (ushort code in dacCodes)
    {
        // Thread.Sleep ticks every 10 ms, so poll the timer.
        due += PeriodMicroseconds;
        while (HighResTimer.GetCurrent() < due)
        {
        }

        dac.WriteValue(code);
    }
}
