using NanoUpsampler.Esp32;

namespace NanoUpsampler.Firmware
{
    // All that the simulator adds to the firmware: boot settings go in, and a view of its counters comes out.
    internal sealed partial class Program
    {
        partial void OnPowerUp()
        {
            Chip.Current.Probe = Status;
            if (Chip.Current.BootSettings is not BootSettings boot)
            {
                return;
            }

            _bootTable = boot.UserTable is var (impulse, delayHalves) ? new KernelTable(Instrument.UserKernelName, boot.Factor, impulse, delayHalves) : null;
            _bootSettings.Kernel = _bootTable == null ? boot.Kernel : Instrument.UserKernelName;
            _bootSettings.Factor = boot.Factor;
            _bootSettings.RateHz = boot.RateHz;
            _bootSettings.Bias = boot.Bias;
            _bootSettings.GainPpm = boot.GainPpm;
            _bootSettings.UsesI2s = boot.UsesI2s;
        }

        private FirmwareStatus Status()
        {
            Pipeline playing = _instrument.Pipeline;
            return new FirmwareStatus(
                playing.Settings.Kernel,
                playing.Settings.RateHz,
                playing.Limits.HighestHz,
                playing.BeatsPerSecond,
                playing.Upsampler.GainPpm,
                playing.Late,
                playing.Clipped,
                playing.Limits.Refusal(_bootSettings.RateHz));
        }
    }
}
