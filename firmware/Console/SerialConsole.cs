using System;
using System.IO.Ports;
using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>The interpreter on the UART. No step blocks or allocates.</summary>
    internal sealed class SerialConsole : ScpiInterpreter
    {
        public const int BaudRate = 115_200;

        /// <summary>The driver's receive ring, which is outside the managed heap. It drops what does not fit.</summary>
        public const int RingBytes = 4096;

        /// <summary>Null until the boot is over, and if it did not open; the firmware then runs with no console.</summary>
        public SerialPort Port;

        /// <summary>The console as the sampling loops see it. It is busy when there is more to do than look for a first byte.</summary>
        public readonly Background Work = new();

        // Two pieces fill the transmit FIFO, past which Write would block. A byte takes 86.8 µs.
        private const int PieceBytes = 64;
        private const int ByteMicroseconds = 88;

        // Noise has no line end of its own, so after this much silence the next command starts clean.
        private const int QuietMicroseconds = 100_000;

        private const int IdleMilliseconds = 10;
        private const int MostFailures = 3;

        private readonly BackgroundStep _listen;
        private readonly BackgroundStep _interpret;
        private int _failures;

        // Steps then need no rest between them: while they are being timed, and on a simulated board whose loop never waits.
        private bool _takesNoTime = true;
        private int _bytesWaiting;
        private int _bytesToRead;
        private bool _overrun;
        private long _quietSince;
        private long _fifoEmptyAt;

        private SendPart _sendPart;

        // Bytes that have just been written, and are not yet in that time.
        private int _bytesUntimed;

        public SerialConsole()
        {
            _listen = Listen;
            Work.Step = _interpret = Interpret;
            Work.IsBusy = true;
        }

        private enum SendPart
        {
            FindRoom,
            Write,
            Remove,
        }

        /// <summary>Tells the loops how long a step can take.</summary>
        public void AllowFor(int longestStepMicroseconds)
        {
            Work.LongestStepMicroseconds = longestStepMicroseconds;
            _takesNoTime = longestStepMicroseconds == 0;
        }

        /// <summary>Prints a fault, and queues its error.</summary>
        public void Report(Trouble trouble, string message)
        {
            Console.WriteLine(trouble == Trouble.RateNotHeld ? $"{message} Running at that rate instead." : message);
            Errors.Add(ErrorFor(trouble), ErrorQueue.Detail(message));
        }

        /// <summary>For a board that plays nothing.</summary>
        public void ServeUntilPause()
        {
            while (!NeedsPause && !PauseWanted)
            {
                Work.IsRested = true;
                Work.Step();
                if (!Work.IsBusy || Port == null)
                {
                    Thread.Sleep(IdleMilliseconds);
                }
            }
        }

        /// <summary>Call it in each pause.</summary>
        [NotInlined]
        public void ServePause()
        {
            try
            {
                RunPaused();
            }
            catch (OutOfMemoryException)
            {
                Errors.Add(ScpiError.OutOfMemory);
            }
            catch (Exception failure)
            {
                Errors.Add(ErrorFor(Failure.KindOf(failure)), ErrorQueue.Detail(Failure.CauseOf(failure)));
            }
        }

        /// <summary>
        /// Finds out whether a failure was the console's own, by taking its step again. If so, it drops the line, and a port that
        /// goes on failing is given up, so that the output can play.
        /// </summary>
        public bool RestartIfFailing()
        {
            try
            {
                Work.IsRested = true;
                _ = NeedsPause || Work.Step();
                return false;
            }
            catch (Exception failure)
            {
                Restart();
                _bytesToRead = 0;
                _sendPart = SendPart.FindRoom;
                Port = ++_failures < MostFailures ? Port : null;
                Work.Step = _interpret;
                Work.IsBusy = true;
                string outcome = Port == null ? "is given up" : "lost a line";
                Report(Failure.KindOf(failure), $"The console {outcome}: {Failure.CauseOf(failure)}");
                return true;
            }
        }

        // The driver's calls and the copy are slow, so each has a step to itself.
        protected override void Send()
        {
            switch (_sendPart)
            {
                case SendPart.FindRoom:
                    long now = (long)HighResTimer.GetCurrent();
                    _fifoEmptyAt = (_fifoEmptyAt > now ? _fifoEmptyAt : now) + (_bytesUntimed * ByteMicroseconds);
                    _bytesUntimed = 0;
                    _sendPart = _fifoEmptyAt - now <= PieceBytes * ByteMicroseconds ? SendPart.Write : SendPart.FindRoom;
                    break;
                case SendPart.Write:
                    Port.Write(Reply.Bytes, 0, _bytesUntimed = Reply.Count < PieceBytes ? Reply.Count : PieceBytes);
                    _sendPart = SendPart.Remove;
                    break;
                default:
                    Reply.Remove(_bytesUntimed);
                    _sendPart = SendPart.FindRoom;
                    _failures = 0;
                    break;
            }
        }

        protected override void Receive()
        {
            if (Port == null)
            {
                return;
            }

            // One step counts the bytes that are waiting and makes room, and the next reads.
            if (_bytesToRead != 0)
            {
                Port.Read(Line.Bytes, Line.Filled, _bytesToRead);
                Line.Filled += _overrun ? 0 : _bytesToRead;
                _overrun &= _bytesToRead < _bytesWaiting;
                _quietSince = _bytesToRead = 0;
                return;
            }

            int waiting = _bytesWaiting = Port.BytesToRead;
            if (waiting == 0)
            {
                Rest();
            }
            else if (waiting >= RingBytes && !_overrun)
            {
                // Bytes were lost somewhere ahead, so nothing in the ring can be trusted.
                _overrun = true;
                Line.Spoil(ScpiError.InputOverrun);
            }
            else
            {
                int room = Line.MakeRoom();
                _bytesToRead = waiting < room ? waiting : room;
            }
        }

        private static ScpiError ErrorFor(Trouble trouble) => trouble switch
        {
            Trouble.Refused => ScpiError.SettingsConflict,
            Trouble.RateNotHeld => ScpiError.OutOfRange,
            Trouble.NoMemory => ScpiError.OutOfMemory,
            Trouble.NotSaved => ScpiError.MassStorage,
            Trouble.StateLost => ScpiError.StateLost,
            Trouble.CalibrationLost => ScpiError.CalibrationLost,
            _ => ScpiError.Hardware,
        };

        private bool Interpret()
        {
            if (!Work.IsRested)
            {
                return false;
            }

            Work.IsRested = _takesNoTime;
            return Step();
        }

        private bool Listen()
        {
            if (Port.BytesToRead != 0)
            {
                Work.IsBusy = true;
                Work.Step = _interpret;
            }

            return PauseWanted;
        }

        private void Rest()
        {
            if (!Line.IsSpoilt)
            {
                Work.IsBusy = false;
                Work.Step = _listen;
                return;
            }

            long now = (long)HighResTimer.GetCurrent();
            _quietSince = _quietSince == 0 ? now : _quietSince;
            if (now - _quietSince > QuietMicroseconds)
            {
                Line.Drop();
            }
        }
    }
}
