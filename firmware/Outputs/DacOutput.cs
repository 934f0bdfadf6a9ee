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
            var metronome = new Metronome(pipeline, console);
            long rate = metronome.Rate, tolerance = metronome.Tolerance, beat = Metronome.Beat;

            int adcCode = adc.ReadValue(), phase = 0;
            upsampler.Push(adcCode, codes);
            long due = metronome.FirstBeat() - beat;

            // As an unsigned number, being early is being very late, so one comparison tests for both.
            while ((ulong)((rate * (long)HighResTimer.GetCurrent()) - (due += beat)) <= (ulong)tolerance || (due = metronome.WaitFor(due)) != Metronome.Stop)
            {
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
            int record = RecordMicroseconds(factor, codes, inFrames: false);
            int write = _writeMicroseconds, read = ReadMicroseconds, step = consoleStepMicroseconds;

            // With fewer than three outputs, duties share a period.
            int longestPeriod = factor switch
            {
                1 => InARow(write, step, record, read, kernel),
                2 => Timing.Max(InARow(write, step, record, read), InARow(write, kernel)),
                _ => Timing.Max(InARow(write, record, read), InARow(write, Timing.Max(step, kernel))),
            };
            return new RateLimits(factor * longestPeriod);
        }
    }
}
