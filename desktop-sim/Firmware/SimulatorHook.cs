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

            _compiled.Table = boot.UserTable is var (impulse, delayHalves)
                ? new KernelTable(Instrument.UserKernelName, boot.Factor, impulse, delayHalves)
                : null;
            _compiled.Settings.Kernel = _compiled.Table == null ? boot.Kernel : Instrument.UserKernelName;
            _compiled.Settings.Factor = boot.Factor;
            _compiled.Settings.RateHz = boot.RateHz;
            _compiled.Settings.Bias = boot.Bias;
            _compiled.Settings.GainPpm = boot.GainPpm;
            _compiled.Settings.UsesI2s = boot.UsesI2s;
            _instrument.Correction = boot.CalibrationKnots == null ? null : new AdcCorrection(boot.CalibrationKnots);
        }

        partial void OnSavedState(InstrumentState saved)
        {
            Overrides overrides = Chip.Current.BootSettings?.Overrides ?? Overrides.None;
            Settings Source(Overrides setting) => overrides.HasFlag(setting) ? _compiled.Settings : saved.Settings;

            // A table has one factor, and brings it along.
            bool bringsTable = overrides.HasFlag(Overrides.Kernel) && _compiled.Table != null;
            saved.Table = bringsTable ? _compiled.Table : saved.Table;
            saved.Settings = new Settings
            {
                Kernel = Source(Overrides.Kernel).Kernel,
                Factor = Source(bringsTable ? Overrides.Kernel : Overrides.Factor).Factor,
                RateHz = Source(Overrides.Rate).RateHz,
                Bias = Source(Overrides.Bias).Bias,
                GainPpm = Source(Overrides.Gain).GainPpm,
                UsesI2s = Source(Overrides.Output).UsesI2s,
            };
        }

        private FirmwareStatus Status()
        {
            Pipeline playing = _instrument.Pipeline;
            return new FirmwareStatus(
                playing.Settings.Kernel,
                playing.Settings.Factor,
                playing.Settings.RateHz,
                playing.Limits.HighestHz,
                playing.BeatsPerSecond,
                playing.Upsampler.GainPpm,
                playing.Late,
                playing.Clipped,
                playing.Limits.Refusal(_compiled.Settings.RateHz));
        }
    }
}
