using System.IO.Ports;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>Moves bytes between the UART and the interpreter, one short step at a time. No step blocks or allocates.</summary>
    internal sealed class SerialConsole
    {
        public const int BaudRate = 115_200;

        /// <summary>The driver's receive ring, which is outside the managed heap. It drops what does not fit.</summary>
        public const int RingBytes = 4096;

        /// <summary>Asks the sampling loop to return. The button sets it too.</summary>
        public bool PauseWanted;

        /// <summary>There is more to do than look for a first byte.</summary>
        public bool IsBusy = true;

        // Two pieces fill the transmit FIFO, past which Write would block. A byte takes 86.8 µs.
        private const int PieceBytes = 64;
        private const int ByteMicroseconds = 88;

        // Noise has no line end of its own, so after this much silence the next command starts clean.
        private const int QuietMicroseconds = 100_000;

        private readonly SerialPort _port;
        private readonly Interpreter _interpreter;
        private readonly InputLine _line;
        private readonly Reply _reply;
        private bool _overrun;
        private long _fifoEmptyAt;
        private long _quietSince;

        /// <param name="port">Null if it did not open; the firmware then runs with no console.</param>
        /// <param name="interpreter">Gets the bytes.</param>
        public SerialConsole(SerialPort port, Interpreter interpreter)
        {
            _port = port;
            _interpreter = interpreter;
            _line = interpreter.Line;
            _reply = interpreter.Reply;
        }

        /// <returns>True if the output must pause.</returns>
        public bool Step()
        {
            if (!IsBusy && _port.BytesToRead == 0)
            {
                return PauseWanted;
            }

            IsBusy = true;
            if (_reply.Count >= Reply.Full || (!_interpreter.IsInLine && _reply.Count != 0))
            {
                Send();
            }
            else if (_interpreter.IsInLine || _line.Scanned < _line.Filled)
            {
                _interpreter.Step();
                return _interpreter.NeedsPause || PauseWanted;
            }
            else if (_port != null)
            {
                Receive();
            }

            return PauseWanted;
        }

        private void Send()
        {
            long now = (long)HighResTimer.GetCurrent();
            if (_fifoEmptyAt - now <= PieceBytes * ByteMicroseconds)
            {
                int count = _reply.Count < PieceBytes ? _reply.Count : PieceBytes;
                _port.Write(_reply.Bytes, 0, count);
                _reply.Remove(count);
                _fifoEmptyAt = (_fifoEmptyAt > now ? _fifoEmptyAt : now) + (count * ByteMicroseconds);
            }
        }

        private void Receive()
        {
            int waiting = _port.BytesToRead;
            if (waiting == 0)
            {
                Rest();
            }
            else if (waiting >= RingBytes && !_overrun)
            {
                // Bytes were lost somewhere ahead, so nothing in the ring can be trusted.
                _overrun = true;
                _line.Spoil(ScpiError.InputOverrun);
            }
            else
            {
                int room = _line.MakeRoom();
                int count = waiting < room ? waiting : room;
                _port.Read(_line.Bytes, _line.Filled, count);
                _line.Filled += _overrun ? 0 : count;
                _overrun &= count < waiting;
                _quietSince = 0;
            }
        }

        private void Rest()
        {
            IsBusy = _line.IsSpoilt;
            if (IsBusy)
            {
                long now = (long)HighResTimer.GetCurrent();
                _quietSince = _quietSince == 0 ? now : _quietSince;
                if (now - _quietSince > QuietMicroseconds)
                {
                    _line.Drop();
                }
            }
        }
    }
}
