using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Numbers the known words, and reads words from a line. A word is packed into a long in base 41, in any case.</summary>
    internal sealed class Vocabulary
    {
        /// <summary>The number of a word that has not been learnt. Known ones count up from 1.</summary>
        public const int Unknown = 127;

        /// <summary>The number of the word that was last read.</summary>
        public int Word;

        private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*_";
        private const int Base = 41;
        private const int LettersPerStep = 2;

        // 33 × 41^10, so SCPI's twelve characters fit 64 bits if the first is a letter. A longer word sticks at a value that none has.
        private const ulong NoMoreRoom = 33 * 13_422_659_310_152_401;
        private const long TooLong = -1;

        private readonly byte[] _digits = new byte[128];
        private readonly Lookup _words = new(256);
        private int _count;
        private long _packed;

        public Vocabulary()
        {
            for (int index = 0; index < Alphabet.Length; index++)
            {
                char letter = Alphabet[index];
                _digits[letter] = _digits[letter is >= 'A' and <= 'Z' ? letter + ('a' - 'A') : letter] = (byte)(index + 1);
            }
        }

        /// <summary>Learns a word. In "FACTor" the capitals are a short form, which gets the same number.</summary>
        /// <returns>The word's number.</returns>
        /// <exception cref="ArgumentException">There is no room for it, or it could not be told from another.</exception>
        public int Learn(string word)
        {
            long shortForm = 0;
            long longForm = 0;
            for (int index = 0; index < word.Length; index++)
            {
                char letter = word[index];
                if (letter >= _digits.Length || _digits[letter] == 0 || (ulong)longForm >= NoMoreRoom)
                {
                    throw new ArgumentException("A word is too long, or has a character that cannot be read: " + word);
                }

                bool stillShort = shortForm == longForm && letter is not (>= 'a' and <= 'z');
                longForm = (longForm * Base) + _digits[letter];
                shortForm = stillShort ? longForm : shortForm;
            }

            int number = _words.Find(longForm);
            if (number == 0)
            {
                number = _count + 1 < Unknown ? ++_count : throw new ArgumentException("There is no room for another word: " + word);
                _words.Add(longForm, number);
                if (shortForm != 0 && shortForm != longForm)
                {
                    _words.Add(shortForm, number);
                }
            }

            return number;
        }

        /// <summary>Reads a few more letters.</summary>
        /// <returns>True at the word's end, when <see cref="Search"/> must follow.</returns>
        public bool Read(InputLine line)
        {
            byte[] bytes = line.Bytes;
            byte[] digits = _digits;
            long packed = _packed;
            int at = line.At;
            int stop = at + LettersPerStep;
            int digit;
            while ((digit = digits[bytes[at]]) != 0 && at < stop)
            {
                packed = (ulong)packed < NoMoreRoom ? (packed * Base) + digit : TooLong;
                at++;
            }

            _packed = packed;
            line.At = at;
            return digit == 0;
        }

        /// <summary>Searches on for the word that was read.</summary>
        /// <returns>True once <see cref="Word"/> is its number.</returns>
        public bool Search()
        {
            int number = _words.Probe(_packed);
            if (number == Lookup.Undecided)
            {
                return false;
            }

            _packed = 0;
            Word = number == 0 ? Unknown : number;
            return true;
        }
    }
}
