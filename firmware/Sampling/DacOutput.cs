using System;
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
        private const int EmptySlotsTimed = 24;

        private readonly DacChannel _dac;
        private readonly ushort[] _codes = new ushort[KernelTable.MaxFactor];
        private int _beatMicroseconds;
        private bool _hasPlayed;

        public DacOutput(AdcChannel adc, DacChannel dac, Background background, Breaks breaks)
            : base(adc, background, breaks) => _dac = dac;

        protected override Array Outputs => _codes;

        public override void Play(Pipeline pipeline)
        {
            _hasPlayed = true;
            Job ring = new Schedule(pipeline, Breaks, streams: pipeline.Stream != null).BuildRing();
            Loop(pipeline, ring, new Metronome(this, pipeline), Background);
        }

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

        /// <summary>
        /// <see cref="Deadline"/>: an output is written within a quarter of a period after its beat, or else it is counted as
        /// delayed. One that is past its grace too is counted as late, and waits for the next beat, so a stall ends with no burst.
        /// </summary>
        private void Loop(Pipeline pipeline, Job job, Metronome metronome, Background background)
        {
            // Locals, not fields: the interpreter pays for every load.
            Upsampler upsampler = pipeline.Upsampler;
            var stepped = upsampler as SteppedUpsampler;
            AdcCorrection correction = pipeline.Correction;
            Recording recording = pipeline.Recording;
            LiveStream stream = pipeline.Stream;
            Counts counts = pipeline.Counts;
            int checksum = 0, readings = pipeline.Settings.Median;
            AdcChannel adc = Adc;
            DacChannel dac = _dac;
            ushort[] codes = _codes;
            long rate = metronome.Rate, tolerance = metronome.Tolerance, grace = metronome.Grace;
            long almostDue = metronome.AlmostDue, beat = Metronome.Beat;

            // A recording is short, and until it is whole the background has only spare time.
            bool isRecorded = recording == null;

            // The outputs that are playing come from adcCode, and the next ones will come from nextCode.
            int adcCode = Read(readings), nextCode = adcCode;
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

                    if ((ulong)lateness <= (ulong)tolerance)
                    {
                        background.IsRested = isRecorded;
                    }
                    else if ((ulong)lateness <= (ulong)grace)
                    {
                        counts.Delayed++;
                    }
                    else if ((due = metronome.WaitFor(due)) == Metronome.Stop)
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
                        case JobKind.ReadMedian: nextCode = Read(readings); break;
                        case JobKind.Upsample: upsampler.Begin(adcCode = nextCode, codes); break;
                        case JobKind.UpsampleCorrected: upsampler.Begin(correction.Apply(adcCode = nextCode), codes); break;
                        case JobKind.RestOfOutputs when upsampler.HasRest: upsampler.WriteRest(codes); break;
                        case JobKind.NextOutput: codes[job.NextPhase] = stepped.Output(job.NextPhase); break;
                        case JobKind.Yield: Thread.Sleep(0); break;
                        case JobKind.Record when isRecorded = !recording.Add(adcCode, codes): job.Kind = JobKind.Nothing; break;
                        case JobKind.Checksum: checksum = (checksum * LiveStream.Multiplier) + codes[job.Phase]; break;
                        case JobKind.Stream: stream.Add(adcCode, checksum); break;
                        case JobKind.Background when background.Step():
                        case JobKind.BusyBackground when background.IsBusy && background.Step():
                            FinishInput(upsampler, job.NextPhase);
                            return;
                    }

                    job = job.Next;
                }
                while (job.SharesSlot);
            }
        }

        // Once it has played, the DAC must hold its level through a pause.
        private void CallDrivers(int due)
        {
            if ((ulong)((Metronome.Beat * (long)HighResTimer.GetCurrent()) - due) != 0 && !_hasPlayed)
            {
                _dac.WriteValue(MiddleCode);
            }
        }

        // What the loop's own instructions add to those calls. That is little, but some builds of the runtime make it ten times as much.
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

        // The kernel must be ready for a new input when the loop goes on.
        private void FinishInput(Upsampler upsampler, int lastPhaseMade)
        {
            (upsampler as SteppedUpsampler)?.Finish(lastPhaseMade);
            while (upsampler.HasRest)
            {
                upsampler.WriteRest(_codes);
            }
        }
    }
}
