using System;
using System.Collections;
using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;
using NanoUpsampler.Scripted;

namespace NanoUpsampler.Esp32
{
    /// <summary>What each call from a stand-in driver does in a scripted run. The virtual chip has the same members.</summary>
    internal sealed class Chip
    {
        public const int PinCount = 40;

        private const int AdcMicroseconds = 10;
        private const int DacMicroseconds = 20;
        private const int FrameBytes = 4;

        private readonly Generator _generator = new();
        private readonly ArrayList _routed = new();
        private readonly ArrayList _fileNames = new();
        private readonly ArrayList _files = new();

        private int _dacCode;

        // A cast alone would leave a value signed on nanoCLR. One that comes out of these fields is unsigned, as the native drivers' are.
        private ulong _microseconds;
        private uint _count;
        private int _receivePin;

        public static Chip Current { get; } = new();

        public GpioPin[] OpenPins { get; } = new GpioPin[PinCount];

        public bool HasDrive => true;

        /// <summary>No driver fails here.</summary>
        public void FailIf(Faults fault, string nativeError)
        {
        }

        public void Route(int pin, DeviceFunction function)
        {
            _routed.Add((int)function);
            _receivePin = function == DeviceFunction.COM2_RX ? pin : _receivePin;
            Rig.Print($"pin {pin} {(int)function}");
        }

        public bool IsRouted(DeviceFunction function) => _routed.Contains((int)function);

        public ulong ReadTimer()
        {
            Rig.Poll();
            _microseconds = (ulong)Rig.Now;
            return _microseconds;
        }

        /// <summary>The firmware's one output is the running pin.</summary>
        public void WritePin(bool high) => Rig.SetRunning(high);

        public void TogglePin() => Rig.Print("toggle");

        public int ReadAdc()
        {
            Rig.Now += AdcMicroseconds;
            if (!Rig.IsRunning)
            {
                // In a pause the pins are joined, through an ADC with an offset and too little gain.
                return 200 + (14 * _dacCode);
            }

            int code = _generator.Next();
            Rig.CountReading();
            Rig.PrintSample("adc ", code);
            return code;
        }

        public void WriteDac(byte code)
        {
            _dacCode = code;
            Rig.PrintSample("dac ", code);
            Rig.Now += DacMicroseconds;
        }

        public void OpenI2s(int framesPerSecond, int buffers) => Rig.Print($"open {framesPerSecond}");

        /// <summary>Takes every write at once, and prints each frame as one number: the right channel's 16 bits above the left's.</summary>
        public void WriteI2s(SpanByte frames)
        {
            Require(frames.Length % FrameBytes == 0);
            for (int at = 0; Rig.IsRunning && at < frames.Length; at += FrameBytes)
            {
                Rig.PrintSample("i2s ", frames[at] | (frames[at + 1] << 8) | (frames[at + 2] << 16) | (frames[at + 3] << 24));
            }
        }

        public void OpenSerial(int baudRate, int ringBytes) =>
            Rig.Print($"port {baudRate} {(OpenPins[_receivePin].IsQuietPullUp ? "quiet" : "noisy")}");

        public void SetSerialEventThreshold(int bytes)
        {
        }

        public int CountSerialBytes() => Unsigned(Host.Waiting);

        public int ReadSerial(byte[] buffer, int offset, int count)
        {
            // The real driver would block.
            Require(count <= Host.Waiting);
            for (int index = 0; index < count; index++)
            {
                buffer[offset + index] = Host.Take();
            }

            return Unsigned(count);
        }

        public void WriteSerial(byte[] buffer, int offset, int count)
        {
            Require(count > 0);
            for (int index = 0; index < count; index++)
            {
                Host.Hear(buffer[offset + index]);
            }
        }

        public byte[] ReadFile(string name) => _fileNames.Contains(name) ? (byte[])_files[_fileNames.IndexOf(name)] : null;

        public void OpenFile()
        {
        }

        public void CloseFile()
        {
        }

        public void CreateFile(string name)
        {
            if (!_fileNames.Contains(name))
            {
                _fileNames.Add(name);
                _files.Add(null);
            }

            _files[_fileNames.IndexOf(name)] = new byte[0];
        }

        /// <summary>Takes a whole file in one write, and prints it, so that both runtimes are seen to store the same bytes.</summary>
        public void AppendToFile(string name, byte[] buffer, int offset, int count)
        {
            Require(ReadFile(name).Length == 0);
            byte[] contents = new byte[count];
            Array.Copy(buffer, offset, contents, 0, count);
            _files[_fileNames.IndexOf(name)] = contents;
            Rig.Print($"file {name} {BitConverter.ToString(contents)}");
        }

        public void DeleteFile(string name) => _files[_fileNames.IndexOf(name)] = null;

        private static void Require(bool condition)
        {
            if (!condition)
            {
                throw new InvalidOperationException();
            }
        }

        private int Unsigned(int count)
        {
            _count = (uint)count;
            return (int)_count;
        }
    }
}
