using System.Device.Adc;
using System.Device.Dac;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>The on-chip DAC, written one code on each beat.</summary>
    internal sealed class DacOutput : Output
    {
        /// <summary>An input's outputs cost the fewest instructions made together. More than this many would be too much for one period.</summary>
        public const int MostOutputsAtOnce = 8;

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

        /// <summary>
        /// Deadline: an output is written within a quarter of a period after its beat. One that misses this is counted, and waits
        /// for the next beat, so a stall ends with no burst. An input's last three outputs are each followed by one duty,
        /// and a busy console has the periods before them too.
        /// </summary>
        public override void Play(Pipeline pipeline, SerialConsole console)
        {
            // Locals, not fields: the interpreter pays for every load.
            Upsampler upsampler = pipeline.Upsampler;
            var stepped = upsampler as SteppedUpsampler;
            Recording recording = pipeline.Recording;
            AdcChannel adc = Adc;
            DacChannel dac = _dac;
            ushort[] codes = _codes;
            int factor = upsampler.Factor, consolePhase = Timing.Max(factor - 2, 1), readPhase = Timing.Max(factor - 1, 1);
            int firstDuty = stepped == null ? consolePhase : 0, firstBusyPhase = firstDuty, phase = 0, adcCode = adc.ReadValue();
            var metronome = new Metronome(pipeline, console);
            upsampler.Begin(adcCode, codes);
            long rate = metronome.Rate, tolerance = metronome.Tolerance, beat = Metronome.Beat, due = metronome.FirstBeat() - beat;

            // As an unsigned number, being early is being very late, so one comparison tests for both.
            while ((ulong)((rate * (long)HighResTimer.GetCurrent()) - (due += beat)) <= (ulong)tolerance || (due = metronome.WaitFor(due)) != Metronome.Stop)
            {
                dac.WriteValue(codes[phase]);
                if (++phase < firstBusyPhase)
                {
                    continue;
                }

                if (stepped != null && phase < factor)
                {
                    codes[phase] = stepped.Output(phase);
                }

                if (phase <= consolePhase)
                {
                    if (console.Step())
                    {
                        break;
                    }

                    firstBusyPhase = console.IsBusy ? 0 : firstDuty;
                }

                if (phase == readPhase)
                {
                    recording?.Add(adcCode, codes);
                    adcCode = adc.ReadValue();
                }

                if (phase == factor)
                {
                    upsampler.Begin(adcCode, codes);
                    phase = 0;
                }
            }

            stepped?.Finish(phase);
        }

        public override RateLimits Measure(Upsampler upsampler, int consoleStepMicroseconds)
        {
            int factor = upsampler.Factor;
            ushort[] codes = _codes;
            var stepped = upsampler as SteppedUpsampler;

            // Only times matter here, so a stepped upsampler is asked out of order, and reset after.
            int begin = Timing.OfKernel(code => upsampler.Begin(code, codes));
            int next = stepped == null ? 0 : Timing.Slowest(phase => stepped.Output(phase), factor);
            int record = RecordMicroseconds(factor, codes, inFrames: false);
            int write = _writeMicroseconds, read = ReadMicroseconds, step = consoleStepMicroseconds;
            upsampler.Reset();

            // With fewer than three outputs, duties share a period.
            int longestPeriod = factor switch
            {
                1 => InARow(write, step, record, read, begin),
                2 => InARow(write, next, step, record, read),
                _ => Timing.Max(InARow(write, next, step), InARow(write, next, record, read)),
            };
            return new RateLimits(factor * Timing.Max(longestPeriod, InARow(write, begin)));
        }
    }
}
