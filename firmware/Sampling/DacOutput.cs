using System;
using System.Device.Adc;
using System.Device.Dac;
using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>The on-chip DAC, written one code on each beat.</summary>
    internal sealed partial class DacOutput : Output
    {
        /// <summary>An input's outputs cost the fewest instructions made together. More than this would overfill a slot.</summary>
        public const int MostOutputsAtOnce = 8;

        private readonly DacChannel _dac;
        private readonly ushort[] _codes = new ushort[KernelTable.MaxFactor];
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
