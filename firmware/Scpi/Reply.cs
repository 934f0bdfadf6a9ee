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

        /// <summary>What is left of a number. After its first step that is negated, since the lowest int has no positive twin.</summary>
        public int Number;

        /// <summary>
        /// The number is written over this power of ten. Set it to end a stage's writing; <see cref="WriteDigits"/> must then be
        /// called until it is 0.
        /// </summary>
        public int Unit;

        /// <summary>Set it to end a stage's writing. The copy is slow, so <see cref="WriteText"/> is a step of its own.</summary>
        public byte[] Text;

        private const int DigitsPerStep = 2;

        // The place value of the next digit; 0 until the first has been found.
        private int _place;

        public void Character(char character) => Bytes[Count++] = (byte)character;

        public void WriteText()
        {
            Array.Copy(Text, 0, Bytes, Count, Text.Length);
            Count += Text.Length;
            Text = null;
        }

        public void WriteDigits()
        {
            int place = _place;
            if (place == 0)
            {
                FindFirstDigit();
                return;
            }

            int rest = Number;
            int count = Count;
            int stop = count + DigitsPerStep;
            if (place == Unit / 10)
            {
                Bytes[count++] = (byte)'.';
            }

            do
            {
                Bytes[count++] = (byte)('0' - (rest / place));
                rest %= place;
                place /= 10;
            }
            while (count < stop && place >= Unit);

            // Zeros at the end of a fraction are left out.
            if (rest == 0 && place < Unit)
            {
                place = Unit = 0;
            }

            _place = place;
            Number = rest;
            Count = count;
        }

        public void Clear()
        {
            Count = Unit = _place = 0;
            Text = null;
        }

        public void Remove(int sent) => Array.Copy(Bytes, sent, Bytes, 0, Count -= sent);

        private void FindFirstDigit()
        {
            if (Number < 0)
            {
                Character('-');
            }
            else
            {
                Number = -Number;
            }

            int place = Number <= -100_000 && Unit == 1 ? 100_000 : Unit;
            int tenth = Number / -10;
            while (place <= tenth)
            {
                place *= 10;
            }

            _place = place;
        }
    }
}
