using System;
using System.Device.Adc;

namespace NanoUpsampler.Firmware
{
    /// <summary>A converter to drive, with its own sampling loop. The loops call the drivers directly: a layer between would cost time.</summary>
    internal abstract partial class Output
    {
        protected Output(AdcChannel adc)
        {
            Adc = adc;
            TurnMicroseconds = Timing.Slowest(_ => { });
            ReadMicroseconds = Timing.Slowest(_ => adc.ReadValue());
        }

        protected AdcChannel Adc { get; }

        protected int ReadMicroseconds { get; }

        /// <summary>What <see cref="Timing"/> adds to every time, which is also about one turn of a loop's wait.</summary>
        private int TurnMicroseconds { get; }

        /// <returns>Null in the build that has no I2S.</returns>
        public static Output I2sIfBuilt(AdcChannel adc)
        {
            Output i2s = null;
            CreateI2s(adc, ref i2s);
            return i2s;
        }

        /// <summary>Times the loop's pieces with this upsampler, at their worst.</summary>
        public abstract RateLimits Measure(Upsampler upsampler, int consoleStepMicroseconds);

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

        /// <summary>The time for measured pieces in a row. Of the turns that measuring added, two are kept: for the loop itself, and for its wait.</summary>
        protected int InARow(params int[] microseconds)
        {
            int sum = 2 * TurnMicroseconds;
            foreach (int piece in microseconds)
            {
                sum += Timing.Max(piece - TurnMicroseconds, 0);
            }

            return sum;
        }

        protected static int RecordMicroseconds(int factor, Array outputs, bool inFrames)
        {
            var recording = new Recording(Timing.Rounds, factor, inFrames);
            return Timing.Slowest(_ => recording.Add(0, outputs));
        }

        static partial void CreateI2s(AdcChannel adc, ref Output i2s);
    }
}
