using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    // How long each of the DAC loop's jobs takes.
    internal sealed partial class DacOutput
    {
        private const ushort MiddleCode = 128;
        private const int EmptySlotsTimed = 24;

        private int _beatMicroseconds;

        public override Rehearsal Rehearse(Pipeline pipeline)
        {
            Rehearsal rehearsal = base.Rehearse(pipeline);
            Upsampler upsampler = pipeline.Upsampler;
            ushort[] codes = _codes;
            rehearsal.Add(JobKind.Nothing, CallDrivers);
            rehearsal.Add(JobKind.Upsample, BeginJob(pipeline));
            rehearsal.Add(JobKind.Yield, _ => Thread.Sleep(0));
            if (upsampler is SteppedUpsampler stepped)
            {
                // Only times matter here, so outputs are asked for out of order.
                // With a calibration or a gain below 1 only an overshoot clips, and that is greatest at the middle phase.
                int middle = upsampler.Factor / 2;
                upsampler.Begin(0, codes);
                rehearsal.Add(JobKind.NextOutput, _ => codes[middle] = stepped.Output(middle));
                return rehearsal;
            }

            // The first part is the longest, and the kernel does not mind if the others are left undone.
            rehearsal.Add(JobKind.RestOfOutputs, _ =>
            {
                if (upsampler.HasRest)
                {
                    upsampler.WriteRest(codes);
                    upsampler.HasRest = false;
                }
            });
            return rehearsal;
        }

        public override JobTimes TimeJobs(Pipeline pipeline)
        {
            int loop = _hasPlayed ? 0 : TimeLoop(pipeline);
            pipeline.Upsampler.Reset();
            JobTimes times = base.TimeJobs(pipeline);
            times[JobKind.Nothing] = _beatMicroseconds = _hasPlayed ? _beatMicroseconds : times[JobKind.Nothing] + loop;
            if (pipeline.Upsampler is SteppedUpsampler stepped)
            {
                // A Farrow form can have one slow phase, and only whole inputs in order show which it is.
                ushort[] codes = _codes;
                Profiler.Work begin = BeginJob(pipeline);
                begin(0);
                int first = Profiler.Slowest(begin, prepare: _ => stepped.Finish(0));
                int next = Profiler.Slowest(phase => codes[phase] = stepped.Output(phase), stepped.Factor);
                times[JobKind.Upsample] = Profiler.Max(times[JobKind.Upsample], first);
                times[JobKind.NextOutput] = Profiler.Max(times[JobKind.NextOutput], next);
                stepped.Reset();
            }

            return times;
        }

        public override int InputMicroseconds(Pipeline pipeline, bool streams) =>
            pipeline.Settings.Factor * new Schedule(pipeline, Breaks, streams).ShortestPeriod();

        protected override Profiler.Work ChecksumJob(int factor) => sum => sum = (sum * LiveStream.Multiplier) + _codes[0];

        // Once it has played, the DAC must hold its level through a pause.
        private void CallDrivers(int due)
        {
            if ((ulong)((Metronome.Beat * (long)HighResTimer.GetCurrent()) - due) != 0 && !_hasPlayed)
            {
                _dac.WriteValue(MiddleCode);
            }
        }

        // What the loop's own instructions add to those calls. It is little, but several times more in some builds of the runtime.
        private int TimeLoop(Pipeline pipeline)
        {
            int rounds = 0, quickest = int.MaxValue;
            ulong start = HighResTimer.GetCurrent();
            var stopwatch = new Background
            {
                Step = () =>
                {
                    quickest = Profiler.Min(quickest, Profiler.Since(start) / EmptySlotsTimed);
                    start = HighResTimer.GetCurrent();
                    return ++rounds > Profiler.Rounds;
                },
            };
            Job ring = new() { Kind = JobKind.Background, NextPhase = pipeline.Settings.Factor }, last = ring;
            for (int slot = 1; slot < EmptySlotsTimed; slot++)
            {
                last = last.Next = new Job();
            }

            last.Next = ring;
            Loop(pipeline, ring.Next, Metronome.Unpaced(), stopwatch);
            return Profiler.Max(quickest - Profiler.Slowest(CallDrivers) + Profiler.Slowest(_ => { }), 0);
        }

        private Profiler.Work BeginJob(Pipeline pipeline)
        {
            Upsampler upsampler = pipeline.Upsampler;
            AdcCorrection correction = pipeline.Correction;
            ushort[] codes = _codes;
            return correction == null ? code => upsampler.Begin(code, codes) : code => upsampler.Begin(correction.Apply(code), codes);
        }
    }
}
