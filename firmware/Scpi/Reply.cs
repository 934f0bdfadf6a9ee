using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Bytes that wait to be sent. A number is written a few digits at a time, so that no step is long.</summary>
    internal sealed class Reply
    {
        /// <summary>With this many waiting, nothing more is written until some have gone.</summary>
        public const int Full = 48;

        /// <summary>The most that one stage of a command may write.</summary>
        public const int LongestPiece = 200;

        public readonly byte[] Bytes = new byte[Full + LongestPiece + 8];
        public int Count;

        /// <summary>A number has been begun, and <see cref="WriteDigits"/> must be called until it is whole.</summary>
        public bool HasNumberLeft;

        private const int DigitsPerStep = 2;

        // Once the first digit has been found it is 0 or below, since the lowest int has no positive twin.
        private int _rest;
        private int _unit;

        // The place value of the next digit; 0 until the first has been found.
        private int _place;

        public void Character(char character) => Bytes[Count++] = (byte)character;

        public void Text(byte[] text)
        {
            Array.Copy(text, 0, Bytes, Count, text.Length);
            Count += text.Length;
        }

        /// <summary>Begins <paramref name="value"/> / <paramref name="unit"/>, a power of ten. It ends the stage's writing.</summary>
        public void Number(int value, int unit = 1)
        {
            _rest = value;
            _unit = unit;
            HasNumberLeft = true;
        }

        public void WriteDigits()
        {
            int place = _place;
            if (place == 0)
            {
                FindFirstDigit();
                return;
            }

            int rest = _rest;
            int count = Count;
            int stop = count + DigitsPerStep;
            if (place == _unit / 10)
            {
                Bytes[count++] = (byte)'.';
            }

            do
            {
                Bytes[count++] = (byte)('0' - (rest / place));
                rest %= place;
                place /= 10;
            }
            while (count < stop && place >= _unit);

            // Zeros at the end of a fraction are left out.
            HasNumberLeft = rest != 0 || place >= _unit;
            _place = HasNumberLeft ? place : 0;
            _rest = rest;
            Count = count;
        }

        public void Clear()
        {
            Count = _place = 0;
            HasNumberLeft = false;
        }

        public void Remove(int sent) => Array.Copy(Bytes, sent, Bytes, 0, Count -= sent);

        private void FindFirstDigit()
        {
            if (_rest < 0)
            {
                Character('-');
            }
            else
            {
                _rest = -_rest;
            }

            int place = _rest <= -100_000 && _unit == 1 ? 100_000 : _unit;
            int tenth = _rest / -10;
            while (place <= tenth)
            {
                place *= 10;
            }

            _place = place;
        }
    }
}
