using System;
using System.Device.Adc;
using System.Device.I2s;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// 16 bits to an external DAC's left channel, through DMA. A write blocks the whole interpreter when no buffer is free,
    /// and the fill level cannot be read. So the stream starts at a known level, and the locked clocks keep it there.
    /// </summary>
    internal sealed class I2sOutput : Output
    {
        private const int Bus = 1;
        private const int Buffers = 8;
        private const int BufferFrames = 256;
        private const int BufferBytes = BufferFrames * Recording.FrameBytes;

        // The first write comes 2.5 buffers after the stream was full. From then on, each buffer is taken
        // at least 1.5 buffers after it was freed, and is full at least 3.5 before it plays.
        private const int StartFrames = 5 * BufferFrames / 2;
        private const int LongestStallFrames = 3 * BufferFrames;
        private const int RateForMeasuring = 32_000;

        // The loop's own instructions and an idle step of the background are as long as this many polls of the timer.
        private const int PollsInLoop = 7;

        // A stream needs a step of the background in this many inputs, to send its blocks as fast as they fill.
        private const int InputsPerStreamStep = 5;

        // Each write leaves a copy of its SpanByte, of 48 bytes. Without PSRAM, under 90 KB of the heap is free.
        private const int WritesToFillHeapTwice = 4096;

        private readonly byte[] _frames = new byte[KernelTable.MaxFactor * Recording.FrameBytes];
        private readonly ushort[] _scratch = new ushort[KernelTable.MaxFactor];
        private readonly byte[] _silence = new byte[BufferBytes];
        private readonly Pins _pins;
        private I2sDevice _device;
        private int _frameRate;

        // How long a garbage collection can hold up a reading; negative until it has been measured.
        private int _collectionMicroseconds = -1;

        public I2sOutput(AdcChannel adc, Pins pins, Background background, Breaks breaks)
            : base(adc, background, breaks) => _pins = pins;

        protected override Array Outputs => _frames;

        /// <summary>
        /// Deadline: the ADC is read within a quarter of a period after its beat, or else the reading is counted as delayed, as
        /// those after a garbage collection are. The outputs of a missed beat are counted as late, and written as the level held,
        /// so that the stream keeps its fill. After a stall that it cannot cover, it starts anew.
        /// </summary>
        public override void Play(Pipeline pipeline)
        {
            // Locals, not fields: the interpreter pays for every load.
            Upsampler upsampler = pipeline.Upsampler;
            AdcCorrection correction = pipeline.Correction;
            Recording recording = pipeline.Recording;
            LiveStream stream = pipeline.Stream;
            bool keeps = stream != null || recording != null;
            int factor = upsampler.Factor, readings = pipeline.Settings.Median, checksum = 0;
            bool readsOnce = readings == 1;
            Background background = Background;
            AdcChannel adc = Adc;
            I2sDevice device = _device;
            byte[] frames = _frames;
            ushort[] scratch = _scratch;
            var block = new SpanByte(frames, 0, factor * Recording.FrameBytes);

            // A collection that is longer than the buffers can cover makes outputs late, like any other stall.
            int graceMicroseconds = Profiler.Min(_collectionMicroseconds, MicrosecondsOf(LongestStallFrames));
            var metronome = new Metronome(this, pipeline, graceMicroseconds);
            long rate = metronome.Rate, tolerance = metronome.Tolerance, grace = metronome.Grace, beat = Metronome.Beat;

            long due = metronome.FirstBeat(MicrosecondsOf(StartFrames)) - beat;
            int adcCode = Read(readings);
            upsampler.PushFrames(correction == null ? adcCode : correction.Apply(adcCode), frames, scratch);
            while (true)
            {
                // As an unsigned number, being early is being very late, so one comparison tests for both.
                long lateness = (rate * (long)HighResTimer.GetCurrent()) - (due += beat);
                if ((ulong)lateness > (ulong)tolerance)
                {
                    if ((ulong)lateness <= (ulong)grace)
                    {
                        pipeline.Counts.Delayed++;
                    }
                    else if ((due = metronome.WaitFor(due)) == Metronome.Stop)
                    {
                        return;
                    }
                }

                int nextCode = readsOnce ? adc.ReadValue() : Read(readings);
                device.Write(block);
                if (keeps)
                {
                    // With nobody reading the stream, no checksum is needed.
                    bool needsChecksum = stream != null && stream.Block.Length != StreamBlock.MostBytes;
                    stream?.Add(adcCode, checksum = needsChecksum ? FrameChecksum.Add(checksum, frames, factor) : 0);
                    keeps = stream != null || recording.Add(adcCode, frames);
                }

                if (background.Step())
                {
                    return;
                }

                upsampler.PushFrames(correction == null ? adcCode = nextCode : correction.Apply(adcCode = nextCode), frames, scratch);
            }
        }

        public override Rehearsal Rehearse(Pipeline pipeline)
        {
            Rehearsal rehearsal = base.Rehearse(pipeline);
            Upsampler upsampler = pipeline.Upsampler;
            AdcCorrection correction = pipeline.Correction;
            byte[] frames = _frames;
            ushort[] scratch = _scratch;
            rehearsal.Add(JobKind.Nothing, _ => _device.Write(new SpanByte(_silence, 0, 0)));
            rehearsal.Add(
                JobKind.Upsample, code => upsampler.PushFrames(correction == null ? code : correction.Apply(code), frames, scratch));
            return rehearsal;
        }

        // An empty write plays nothing and waits for no buffer, but runs most of a write's code, and leaves the same garbage.
        public override JobTimes TimeJobs(Pipeline pipeline)
        {
            bool wasOpen = _device != null;
            Open(wasOpen ? _frameRate : RateForMeasuring);
            try
            {
                JobTimes times = base.TimeJobs(pipeline);
                int empty = QuickestWrite(frames: 0);
                times[JobKind.Nothing] += Profiler.Max(QuickestWrite(pipeline.Settings.Factor) - empty, 0);
                if (_collectionMicroseconds < 0)
                {
                    int longest = Profiler.Max(SlowestWrite(frames: 0, WritesToFillHeapTwice) - empty, 0);
                    _collectionMicroseconds = Breaks.WithInterruptLoad(RateLimits.WithMargin(longest) + Breaks.YieldMicroseconds);
                }

                return times;
            }
            finally
            {
                if (!wasOpen)
                {
                    Stop();
                }
            }
        }

        public override int InputMicroseconds(Pipeline pipeline, bool streams)
        {
            JobTimes times = pipeline.Times;
            int step = times[JobKind.Background];
            int input = times[JobKind.Nothing] + times[JobKind.Read] + times[JobKind.Upsample] + (PollsInLoop * Breaks.PollMicroseconds);
            if (streams)
            {
                // A client that watches sends one short query for each block, so the UART's task takes next to nothing.
                return RateLimits.WithMargin(input + times[JobKind.Stream] + times[JobKind.Checksum] + (step / InputsPerStreamStep));
            }

            // A recording is short. A step of the background waits for spare time, but should not delay the next reading.
            int longest = Profiler.Max(input + times[JobKind.Record], (input + step) * Deadline.Parts / (Deadline.Parts + 1));
            return RateLimits.WithMargin(Profiler.Max(Breaks.WithInterruptLoad(input), longest));
        }

        public override int[] OnlyRates(int factor) => I2sClock.LockedRates(factor);

        /// <summary>
        /// Writes silence until every buffer is full. The last write then returns just as one is freed, which fixes the level.
        /// </summary>
        public override void Start(int outputsPerSecond)
        {
            Open(outputsPerSecond);
            for (int buffer = 0; buffer < Buffers + 2; buffer++)
            {
                _device.Write(new SpanByte(_silence));
            }
        }

        public override void Stop()
        {
            I2sDevice device = _device;
            _device = null;
            device?.Dispose();
        }

        /// <summary>Repeats the frame that is next to play, through the buffer of silence, and leaves that silent again.</summary>
        public override bool CoverGap(long outputs)
        {
            if (outputs > LongestStallFrames)
            {
                return false;
            }

            Array.Copy(_frames, _silence, Recording.FrameBytes);
            for (int filled = Recording.FrameBytes; filled < BufferBytes; filled *= 2)
            {
                Array.Copy(_silence, 0, _silence, filled, filled);
            }

            for (int left = (int)outputs * Recording.FrameBytes; left > 0; left -= BufferBytes)
            {
                _device.Write(new SpanByte(_silence, 0, left < BufferBytes ? left : BufferBytes));
            }

            Array.Clear(_silence, 0, BufferBytes);
            return true;
        }

        protected override Profiler.Work ChecksumJob(int factor) => sum => FrameChecksum.Add(sum, _frames, factor);

        private int MicrosecondsOf(int frames) => (int)(frames * 1_000_000L / _frameRate);

        private void Open(int frameRate)
        {
            if (_device != null && frameRate == _frameRate)
            {
                return;
            }

            Stop();
            PinRules.Check(_pins, withI2s: true);
            try
            {
                Configuration.SetPinFunction(_pins.I2sBitClock, DeviceFunction.I2S1_BCK);
                Configuration.SetPinFunction(_pins.I2sWordSelect, DeviceFunction.I2S1_WS);
                Configuration.SetPinFunction(_pins.I2sData, DeviceFunction.I2S1_DATA_OUT);

                // Stereo, since in 16-bit mono the ESP32 swaps each pair of samples.
                _device = new I2sDevice(new I2sConnectionSettings(Bus)
                {
                    Mode = I2sMode.Master | I2sMode.Tx,
                    SampleRate = frameRate,
                    BitsPerSample = I2sBitsPerSample.Bit16,
                    ChannelFormat = I2sChannelFormat.RightLeft,
                    CommunicationFormat = I2sCommunicationFormat.I2S,
                    BufferSize = Buffers * BufferBytes,
                });
                _frameRate = frameRate;
            }
            catch (OutOfMemoryException)
            {
                throw;
            }
            catch (Exception failure)
            {
                throw new DriverException(
                    $"I2S did not open ({failure.Message}). Check its pins in Pins.cs, and press EN for a hard reset.");
            }
        }

        // Of three short writes, at most one waits for a buffer.
        private int QuickestWrite(int frames)
        {
            int microseconds = int.MaxValue;
            for (int round = 0; round < Profiler.Rounds; round++)
            {
                microseconds = Profiler.Min(microseconds, SlowestWrite(frames, writes: 1));
            }

            return microseconds;
        }

        // A lambda cannot hold a SpanByte, so this does its own timing.
        private int SlowestWrite(int frames, int writes)
        {
            var block = new SpanByte(_silence, 0, frames * Recording.FrameBytes);
            int slowest = 0;
            for (int write = 0; write < writes; write++)
            {
                ulong start = HighResTimer.GetCurrent();
                _device.Write(block);
                slowest = Profiler.Max(slowest, Profiler.Since(start));
            }

            return slowest;
        }
    }
}
