using System.Device.Adc;
using System.Device.Dac;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>The on-chip DAC, written one code on each beat.</summary>
    internal sealed class DacOutput : Output
    {
        private const ushort MiddleCode = 128;

        private readonly DacChannel _dac;
        private readonly ushort[] _codes = new ushort[KernelTable.MaxFactor];
        private readonly int _writeMicroseconds;

        public DacOutput(AdcChannel adc, DacChannel dac)
            : base(adc)
        {
            _dac = dac;
            _writeMicroseconds = Timing.Slowest(_ => dac.WriteValue(MiddleCode));
        }

        public override int Bits => 8;

        /// <summary>
        /// Deadline: an output is written within a quarter of a period after its beat. One that misses this is counted, and waits
        /// for the next beat, so a stall ends with no burst. An input's last three outputs are each followed by one duty.
        /// </summary>
        public override void Play(Pipeline pipeline, SerialConsole console)
        {
            // Locals, not fields: the interpreter pays for every load.
            Upsampler upsampler = pipeline.Upsampler;
            Recording recording = pipeline.Recording;
            AdcChannel adc = Adc;
            DacChannel dac = _dac;
            ushort[] codes = _codes;
            int factor = upsampler.Factor;
            int consolePhase = Timing.Max(factor - 2, 1), readPhase = Timing.Max(factor - 1, 1);
            Metronome metronome = pipeline.Metronome;
            long rate = metronome.TicksPerMicrosecond, tolerance = metronome.Tolerance, spare = -metronome.ConsoleStep, beat = Metronome.Beat;

            int adcCode = adc.ReadValue();
            upsampler.Push(adcCode, codes);
            long due = metronome.FirstBeat(), lateness;
            for (int phase = 0; ; due += beat)
            {
                // As an unsigned number, being early is being very late, so one comparison tests for both.
                while ((ulong)(lateness = (rate * (long)HighResTimer.GetCurrent()) - due) > (ulong)tolerance)
                {
                    if (lateness > 0)
                    {
                        due += beat * pipeline.CountLate(lateness);
                    }
                    else if (lateness < spare && console.Step())
                    {
                        return;
                    }
                }

                dac.WriteValue(codes[phase]);
                if (++phase < consolePhase)
                {
                    continue;
                }

                if (phase == consolePhase && console.Step())
                {
                    return;
                }

                if (phase == readPhase)
                {
                    recording?.Add(adcCode, codes);
                    adcCode = adc.ReadValue();
                }

                if (phase == factor)
                {
                    upsampler.Push(adcCode, codes);
                    phase = 0;
                }
            }
        }

        public override RateLimits Measure(Upsampler upsampler, int consoleStepMicroseconds)
        {
            int factor = upsampler.Factor;
            ushort[] codes = _codes;
            int kernel = Timing.OfKernel(upsampler, code => upsampler.Push(code, codes));
            int read = ReadMicroseconds + RecordMicroseconds(factor, codes, inFrames: false);

            // With fewer than three outputs, duties share a period.
            int longestDuty = factor switch
            {
                1 => consoleStepMicroseconds + read + kernel,
                2 => Timing.Max(consoleStepMicroseconds + read, kernel),
                _ => Timing.Max(Timing.Max(consoleStepMicroseconds, read), kernel),
            };
            return new RateLimits(factor * (_writeMicroseconds + longestDuty));
        }
    }
}
