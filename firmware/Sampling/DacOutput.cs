using System.Device.Adc;
using System.Device.Dac;
using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>The on-chip DAC, written one code on each beat.</summary>
    internal sealed class DacOutput : Output
    {
        /// <summary>An input's outputs cost the fewest instructions made together. More than this would overfill a slot.</summary>
        public const int MostOutputsAtOnce = 8;

        private const ushort MiddleCode = 128;

        private readonly DacChannel _dac;
        private readonly ushort[] _codes = new ushort[KernelTable.MaxFactor];
        private readonly int _writeMicroseconds;

        public DacOutput(Hardware hardware, Breaks breaks)
            : base(hardware, breaks)
        {
            _dac = hardware.Dac;
            _writeMicroseconds = Profiler.Slowest(_ => hardware.Dac.WriteValue(MiddleCode));
        }

        /// <summary>
        /// Deadline: an output is written within a quarter of a period after its beat. One that misses this is counted, and waits
        /// for the next beat, so a stall ends with no burst.
        /// </summary>
        public override void Play(Pipeline pipeline, SerialConsole console)
        {
            // Locals, not fields: the interpreter pays for every load.
            Upsampler upsampler = pipeline.Upsampler;
            var stepped = upsampler as SteppedUpsampler;
            AdcCorrection correction = pipeline.Correction;
            Recording recording = pipeline.Recording;
            LiveStream stream = pipeline.Stream;
            int checksum = 0;
            AdcChannel adc = Adc;
            DacChannel dac = _dac;
            ushort[] codes = _codes;
            Job job = Schedule.For(pipeline).First;
            var metronome = new Metronome(pipeline, console);
            long rate = metronome.Rate, tolerance = metronome.Tolerance, almostDue = metronome.AlmostDue, beat = Metronome.Beat;

            // The outputs that are playing come from adcCode, and the next ones will come from nextCode.
            int adcCode = adc.ReadValue(), nextCode = adcCode;
            upsampler.Begin(correction == null ? adcCode : correction.Apply(adcCode), codes);
            for (long due = metronome.FirstBeat(); ; due += beat)
            {
                // Wait for the beat. As an unsigned number, being early is being very late, so one comparison tests for both.
                if ((ulong)((rate * (long)HighResTimer.GetCurrent()) - due) > (ulong)tolerance)
                {
                    // The last moments are polled here, since a call would be slower to notice the beat.
                    long lateness;
                    do
                    {
                        lateness = (rate * (long)HighResTimer.GetCurrent()) - due;
                    }
                    while ((ulong)lateness >= (ulong)almostDue);

                    if ((ulong)lateness > (ulong)tolerance && (due = metronome.WaitFor(due)) == Metronome.Stop)
                    {
                        FinishInput(upsampler, job.Phase);
                        return;
                    }
                }

                dac.WriteValue(codes[job.Phase]);

                // Do this slot's jobs.
                do
                {
                    switch (job.Kind)
                    {
                        case JobKind.Nothing: break;
                        case JobKind.Read: nextCode = adc.ReadValue(); break;
                        case JobKind.Upsample: upsampler.Begin(adcCode = nextCode, codes); break;
                        case JobKind.UpsampleCorrected: upsampler.Begin(correction.Apply(adcCode = nextCode), codes); break;
                        case JobKind.RestOfOutputs when upsampler.HasRest: upsampler.WriteRest(codes); break;
                        case JobKind.NextOutput: codes[job.NextPhase] = stepped.Output(job.NextPhase); break;
                        case JobKind.Yield: Thread.Sleep(0); break;
                        case JobKind.Record: recording.Add(adcCode, codes); break;
                        case JobKind.RecordForConsole when !recording.Add(adcCode, codes): job.Kind = JobKind.Console; break;
                        case JobKind.Checksum: checksum = (checksum * LiveStream.Multiplier) + codes[job.Phase]; break;
                        case JobKind.Stream: stream.Add(adcCode, checksum); break;
                        case JobKind.Console when console.Step():
                        case JobKind.BusyConsole when console.IsBusy && console.Step():
                            FinishInput(upsampler, job.NextPhase);
                            return;
                    }

                    job = job.Next;
                }
                while (job.SharesSlot);
            }
        }

        public override RateLimits Measure(Upsampler upsampler, AdcCorrection correction, int consoleStepMicroseconds, LiveStream stream)
        {
            int factor = upsampler.Factor;
            ushort[] codes = _codes;
            int[] times = new int[Job.Kinds];
            times[(int)JobKind.Nothing] = Breaks.PollMicroseconds + _writeMicroseconds;
            times[(int)JobKind.Read] = ReadMicroseconds;
            times[(int)JobKind.Console] = times[(int)JobKind.BusyConsole] = consoleStepMicroseconds;
            times[(int)JobKind.Yield] = Breaks.YieldMicroseconds;
            times[(int)JobKind.Record] = RecordMicroseconds(factor, codes, inFrames: false);
            times[(int)JobKind.RecordForConsole] = Profiler.Max(times[(int)JobKind.Record], consoleStepMicroseconds);
            if (stream != null)
            {
                times[(int)JobKind.Checksum] = Profiler.Slowest(phase => phase = (phase * LiveStream.Multiplier) + codes[phase]);
                times[(int)JobKind.Stream] = StreamMicroseconds(stream);
            }

            MeasureKernel(upsampler, correction, times);
            var schedule = new Schedule(upsampler, times, Breaks, correction != null, records: stream == null, streams: stream != null);
            return new RateLimits(factor * schedule.ShortestPeriod()) { JobMicroseconds = times };
        }

        private void MeasureKernel(Upsampler upsampler, AdcCorrection correction, int[] times)
        {
            ushort[] codes = _codes;
            Profiler.Work begin = correction == null
                ? code => upsampler.Begin(code, codes)
                : code => upsampler.Begin(correction.Apply(code), codes);
            int beginMicroseconds = Profiler.OfKernel(begin);
            if (upsampler is SteppedUpsampler stepped)
            {
                // Only times matter here, so outputs are asked for out of order.
                // With a calibration or a gain below 1 only an overshoot clips, and that is greatest at the middle phase.
                int middle = upsampler.Factor / 2;
                times[(int)JobKind.NextOutput] = Profiler.Max(
                    Profiler.Slowest(phase => codes[phase] = stepped.Output(phase), upsampler.Factor),
                    Profiler.OfKernel(_ => codes[middle] = stepped.Output(middle), prepare: begin));

                // But a Farrow form can have one slow phase, and only whole inputs in order show whether that is the first.
                upsampler.Reset();
                begin(0);
                beginMicroseconds = Profiler.Max(beginMicroseconds, Profiler.Slowest(begin, prepare: _ => stepped.Finish(0)));
            }
            else
            {
                times[(int)JobKind.RestOfOutputs] = Profiler.OfKernel(
                    _ =>
                    {
                        if (upsampler.HasRest)
                        {
                            upsampler.WriteRest(codes);
                        }
                    },
                    prepare: begin);
            }

            times[(int)JobKind.Upsample] = times[(int)JobKind.UpsampleCorrected] = beginMicroseconds;
            upsampler.Reset();
        }

        // The kernel must be ready for a new input when the loop goes on.
        private void FinishInput(Upsampler upsampler, int lastPhaseMade)
        {
            (upsampler as SteppedUpsampler)?.Finish(lastPhaseMade);
            if (upsampler.HasRest)
            {
                upsampler.WriteRest(_codes);
            }
        }
    }
}
