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

        /// <summary>Times the loop's jobs at their worst, and leaves the kernel as new.</summary>
        /// <returns>The microseconds of each <see cref="JobKind"/>.</returns>
        public abstract int[] TimeJobs(Pipeline pipeline);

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

        /// <summary>Times the jobs that both loops have.</summary>
        protected int[] TimeCommonJobs(Pipeline pipeline, Array outputs)
        {
            Settings settings = pipeline.Settings;
            var recording = new Recording(Profiler.Rounds, settings.Factor, inFrames: settings.UsesI2s);

            // A block's first reading is one of its slowest.
            var stream = new LiveStream(pipeline.Upsampler, blockBytes: 2);
            int[] times = new int[Job.Kinds];
            AdcChannel adc = Adc;
            times[(int)JobKind.Read] = Profiler.Slowest(settings.Median == 1 ? _ => adc.ReadValue() : _ => Read(settings.Median));
            times[(int)JobKind.Record] = Profiler.Slowest(_ => recording.Add(0, outputs));
            times[(int)JobKind.Stream] = Profiler.Slowest(code => stream.Add(code, 0), prepare: _ => stream.Block.Length = 0);
            times[(int)JobKind.Background] = Background.LongestStepMicroseconds;
            times[(int)JobKind.Yield] = Breaks.YieldMicroseconds;
            return times;
        }
    }
}
