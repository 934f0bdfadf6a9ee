using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Gathers received bytes into lines. Nothing of a line is obeyed until all of it has come, clean and in bounds.</summary>
    internal sealed class InputLine
    {
        public const int LongestLine = 256;

        /// <summary>What a whole line ends in here, whether it came with LF or CR.</summary>
        public const byte End = (byte)'\n';

        public readonly byte[] Bytes = new byte[LongestLine + 1];
        public int Filled;
        public int Scanned;

        /// <summary>Where the parser has come to in a whole line.</summary>
        public int At;

        /// <summary>The line is being thrown away, and its error has been queued.</summary>
        public bool IsSpoilt;

        private const byte Cancel = 3;
        private const int BytesPerStep = 5;
        private const int SpoiltBytesPerStep = 9;

        private readonly ErrorQueue _errors;
        private bool _isAtControlByte;

        public InputLine(ErrorQueue errors) => _errors = errors;

        /// <summary>Looks at a few more bytes.</summary>
        /// <returns>True if a whole line starts the buffer. Call <see cref="Drop"/> when done with it.</returns>
        public bool Scan()
        {
            if (_isAtControlByte)
            {
                return TakeControlByte(Scanned);
            }

            // In a spoilt line only the end matters, so noise passes faster than text.
            byte[] bytes = Bytes;
            int at = Scanned;
            int stop = at + (IsSpoilt ? SpoiltBytesPerStep : BytesPerStep);
            stop = stop < Filled ? stop : Filled;
            if (IsSpoilt)
            {
                while (at < stop && bytes[at] > '\r')
                {
                    at++;
                }
            }
            else
            {
                while (at < stop && (uint)(bytes[at] - ' ') <= '~' - ' ')
                {
                    at++;
                }
            }

            _isAtControlByte = at < stop;
            Scanned = at;
            return false;
        }

        /// <summary>Call this before filling, when every byte has been scanned.</summary>
        /// <returns>How many bytes there is room for, from <see cref="Filled"/> on.</returns>
        public int MakeRoom()
        {
            if (IsSpoilt)
            {
                Filled = Scanned = 0;
            }
            else if (Filled == Bytes.Length)
            {
                // That is enough for one step. The next call makes the room.
                Spoil(ScpiError.InputOverrun);
                return 0;
            }

            return Bytes.Length - Filled;
        }

        public void Spoil(ScpiError error)
        {
            if (!IsSpoilt)
            {
                IsSpoilt = true;
                _errors.Add(error);
            }
        }

        /// <summary>Forgets what has been scanned, and starts a new line.</summary>
        public void Drop()
        {
            Filled -= Scanned;
            if (Filled > 0)
            {
                Array.Copy(Bytes, Scanned, Bytes, 0, Filled);
            }

            Scanned = 0;
            IsSpoilt = false;
        }

        private bool TakeControlByte(int at)
        {
            int control = Bytes[at];
            _isAtControlByte = false;
            Scanned = at + 1;
            bool ends = control is '\n' or '\r';
            if (ends && at > 0 && !IsSpoilt)
            {
                Bytes[at] = End;
                At = 0;
                return true;
            }

            if (ends || control == Cancel)
            {
                Drop();
            }
            else if (control == '\t')
            {
                Bytes[at] = (byte)' ';
            }
            else
            {
                Spoil(ScpiError.InvalidCharacter);
            }

            return false;
        }
    }
}
