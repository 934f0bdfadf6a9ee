using System;
using System.Device.Adc;

namespace NanoUpsampler.Firmware
{
    /// <summary>A converter, with its own sampling loop. The loops call the drivers directly: a layer would cost time.</summary>
    internal abstract partial class Output
    {
        public readonly StatusLed Led;
        public readonly Breaks Breaks;

        protected Output(Hardware hardware, Breaks breaks)
        {
            Led = hardware.Led;
            Breaks = breaks;
            Adc = hardware.Adc;
            ReadMicroseconds = Profiler.Slowest(_ => hardware.Adc.ReadValue());
        }

        protected AdcChannel Adc { get; }

        protected int ReadMicroseconds { get; }

        /// <returns>Null in the build that has no I2S.</returns>
        public static Output I2sIfBuilt(Hardware hardware, Breaks breaks)
        {
            Output i2s = null;
            CreateI2s(hardware, breaks, ref i2s);
            return i2s;
        }

        /// <summary>Times the loop's pieces with this upsampler, at their worst.</summary>
        /// <remarks>With a stream, the limits are those that hold while it is fed.</remarks>
        public abstract RateLimits Measure(Upsampler upsampler, AdcCorrection correction, int consoleStepMicroseconds, LiveStream stream);

        /// <summary>Gets the converter ready, before each <see cref="Play"/>.</summary>
        public virtual void Start(int outputsPerSecond)
        {
        }

        /// <summary>Lets the converter go, when another output takes over.</summary>
        public virtual void Stop()
        {
        }

        /// <summary>The sampling loop. It returns when the console or the button needs a pause.</summary>
        public abstract void Play(Pipeline pipeline, SerialConsole console);

        /// <summary>Keeps the converter going over outputs that were missed. A DAC simply holds its level.</summary>
        /// <returns>False if the loop must start anew.</returns>
        public virtual bool CoverGap(long outputs) => true;

        protected static int RecordMicroseconds(int factor, Array outputs, bool inFrames)
        {
            var recording = new Recording(Profiler.Rounds, factor, inFrames);
            return Profiler.Slowest(_ => recording.Add(0, outputs));
        }

        // A block's first reading is one of its slowest. The stream is left empty.
        protected static int StreamMicroseconds(LiveStream stream)
        {
            int microseconds = Profiler.Slowest(code => stream.Add(code, 0), prepare: _ => stream.Block.Length = 0);
            stream.Block.Length = 0;
            return microseconds;
        }

        static partial void CreateI2s(Hardware hardware, Breaks breaks, ref Output i2s);
    }
}
