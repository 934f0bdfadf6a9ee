using System;
using System.Device.Adc;

namespace NanoUpsampler.Firmware
{
    /// <summary>A converter, with its own sampling loop. The loops call the drivers directly: a layer would cost time.</summary>
    internal abstract class Output
    {
        public readonly Background Background;
        public readonly Breaks Breaks;

        protected Output(AdcChannel adc, Background background, Breaks breaks)
        {
            Adc = adc;
            Background = background;
            Breaks = breaks;
        }

        protected AdcChannel Adc { get; }

        /// <summary>Where the loop keeps an input's outputs.</summary>
        protected abstract Array Outputs { get; }

        /// <summary>Times the loop's jobs at their worst, and leaves the kernel as new.</summary>
        public virtual JobTimes TimeJobs(Pipeline pipeline)
        {
            Rehearsal rehearsal = Rehearse(pipeline);
            JobTimes times = rehearsal.Time();

            // These are seldom there, so they join only now, lest they slow the others. A block's first reading is its slowest.
            Settings settings = pipeline.Settings;
            Array outputs = Outputs;
            var recording = new Recording(1, settings.Factor, inFrames: settings.UsesI2s);
            var stream = new LiveStream(pipeline.Upsampler, blockBytes: 2);
            rehearsal.Add(JobKind.Record, code => recording.Count = recording.Add(code, outputs) ? 0 : 1);
            rehearsal.Add(JobKind.Checksum, ChecksumJob(settings.Factor));
            rehearsal.Add(JobKind.Stream, code =>
            {
                stream.Add(code, 0);
                stream.Block.Length = 0;
            });
            rehearsal.TimeAlso(times, JobKind.Record, JobKind.Stream);
            times[JobKind.Background] = Background.LongestStepMicroseconds;
            times[JobKind.Yield] = Profiler.Max(times[JobKind.Yield], Breaks.YieldMicroseconds);
            pipeline.Upsampler.Reset();
            return times;
        }

        /// <summary>The jobs that the loop always has. Reset the kernel after using them.</summary>
        public virtual Rehearsal Rehearse(Pipeline pipeline)
        {
            AdcChannel adc = Adc;
            int readings = pipeline.Settings.Median;
            var rehearsal = new Rehearsal();
            rehearsal.Add(JobKind.Read, readings == 1 ? _ => adc.ReadValue() : _ => Read(readings));
            return rehearsal;
        }

        /// <summary>The least time in which one input and its outputs can be served, from the pipeline's times.</summary>
        public abstract int InputMicroseconds(Pipeline pipeline, bool streams);

        /// <returns>The rates that the converter allows, in rising order; null if any will do.</returns>
        public virtual int[] OnlyRates(int factor) => null;

        /// <summary>Gets the converter ready, before each <see cref="Play"/>.</summary>
        public virtual void Start(int outputsPerSecond)
        {
        }

        /// <summary>Lets the converter go, when it has failed or another output takes over.</summary>
        public virtual void Stop()
        {
        }

        /// <summary>The sampling loop. It returns when the background work needs a pause.</summary>
        public abstract void Play(Pipeline pipeline);

        /// <summary>Keeps the converter going over outputs that were missed. A DAC simply holds its level.</summary>
        /// <returns>False if the loop must start anew.</returns>
        public virtual bool CoverGap(long outputs) => true;

        /// <summary>One input, from 1, 3 or 5 readings. They follow each other at once, so that the signal has no time to move.</summary>
        protected int Read(int readings)
        {
            AdcChannel adc = Adc;
            return readings == 1 ? adc.ReadValue()
                : readings == 3 ? Median.Of(adc.ReadValue(), adc.ReadValue(), adc.ReadValue())
                : Median.Of(adc.ReadValue(), adc.ReadValue(), adc.ReadValue(), adc.ReadValue(), adc.ReadValue());
        }

        protected abstract Profiler.Work ChecksumJob(int factor);
    }
}
