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

        /// <summary>The place value of the next digit of a number that is part written; otherwise 0.</summary>
        public int Place;

        private const int DigitsPerStep = 3;

        private int _rest;
        private int _unit;

        public void Character(char character) => Bytes[Count++] = (byte)character;

        public void Text(byte[] text)
        {
            Array.Copy(text, 0, Bytes, Count, text.Length);
            Count += text.Length;
        }

        /// <summary>Starts to write <paramref name="value"/> / <paramref name="unit"/>, which is a power of ten. It ends the stage's writing.</summary>
        public void Number(int value, int unit = 1)
        {
            if (value < 0)
            {
                Character('-');
                value = -value;
            }

            int place = value >= 100_000 && unit == 1 ? 100_000 : unit;
            int tenth = value / 10;
            while (place <= tenth)
            {
                place *= 10;
            }

            _rest = value;
            _unit = unit;
            Place = place;
        }

        public void WriteDigits()
        {
            for (int digits = 0; digits < DigitsPerStep && Place != 0; digits++)
            {
                int place = Place;
                if (place == _unit / 10)
                {
                    Bytes[Count++] = (byte)'.';
                }

                Bytes[Count++] = (byte)('0' + (_rest / place));
                Place = (_rest %= place) == 0 && place <= _unit ? 0 : place / 10;
            }
        }

        public void Remove(int sent) => Array.Copy(Bytes, sent, Bytes, 0, Count -= sent);
    }
}
