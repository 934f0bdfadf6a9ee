using System;
using System.Runtime.ExceptionServices;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>Boots the firmware on the calling thread's virtual chip, and tells the chip what it does.</summary>
    internal sealed class SimulatorDoor : IObserver
    {
        private readonly Chip _chip = Chip.Current;
        private readonly BootOptions _options;
        private Program _program;

        private SimulatorDoor(BootOptions options) => _options = options;

        public static void Boot(BootOptions options) => Program.Run(options, new SimulatorDoor(options));

        public void OnPowerUp(Program program)
        {
            _program = program;
            _chip.Probe = Status;
        }

        public void OnPlaying() => _chip.StartRunning(_program.Instrument.Pipeline.BeatsPerSecond);

        public void OnPaused() => _chip.StopRunning();

        // A power cut, a fault of the bench or a bug in the firmware ends the simulation.
        public void OnFailure(Exception failure)
        {
            if (failure is not (OutOfMemoryException or DriverException or NativeException))
            {
                ExceptionDispatchInfo.Throw(failure);
            }
        }

        private FirmwareStatus Status()
        {
            Pipeline playing = _program.Instrument.Pipeline;
            return new FirmwareStatus(
                playing.Settings.Kernel,
                playing.Settings.Factor,
                playing.Settings.RateHz,
                playing.Limits.HighestHz,
                playing.Times[JobKind.Background],
                playing.Upsampler.GainPpm,
                playing.Counts.Late,
                playing.Counts.Delayed,
                playing.Counts.Clipped,
                playing.Limits.Refusal(_options.Compiled.Settings.RateHz));
        }
    }
}
