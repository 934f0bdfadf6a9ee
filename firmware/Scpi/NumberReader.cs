namespace NanoUpsampler.Firmware
{
    /// <summary>Reads a number such as 12, -.5, 1.0E2 or #H1F into millionths, with integers only, a few characters at a time.</summary>
    internal sealed class NumberReader
    {
        public const int Million = 1_000_000;

        /// <summary>Stands for any magnitude from 10^12 up, so that an overflow fails every range check.</summary>
        public const long Huge = 1_000_000_000_000_000_000;

        private const int DigitsPerStep = 2;
        private const int LargestExponent = 9999;
        private const int ToLowerCase = 'a' - 'A';

        private readonly long[] _powers = new long[19];

        private Part _part;
        private long _mantissa;
        private int _shift;
        private int _exponent;
        private int _radix;
        private bool _hasDigits;
        private bool _negative;
        private bool _negativeExponent;

        public NumberReader()
        {
            for (int power = 0; power < _powers.Length; power++)
            {
                _powers[power] = power == 0 ? 1 : 10 * _powers[power - 1];
            }
        }

        private enum Part
        {
            Whole,
            Fraction,
            Exponent,
        }

        /// <summary>False for a sign, a point, an exponent or a radix with no digits.</summary>
        public bool IsWellFormed => _hasDigits;

        public void Start(InputLine line)
        {
            _part = Part.Whole;
            _mantissa = 0;
            _shift = 6;
            _exponent = 0;
            _hasDigits = _negativeExponent = false;
            _negative = ReadSign(line);
        }

        /// <returns>True at the number's end.</returns>
        public bool Read(InputLine line)
        {
            int digits = 0;
            int digit;
            while (digits < DigitsPerStep && (uint)(digit = line.Bytes[line.At] - '0') <= 9)
            {
                line.At++;
                digits++;
                if (_part == Part.Exponent)
                {
                    _exponent = _exponent > LargestExponent ? _exponent : (10 * _exponent) + digit;
                }
                else if (_mantissa < Huge / 10)
                {
                    _mantissa = (10 * _mantissa) + digit;
                    _shift -= (int)_part;
                }
                else
                {
                    _shift += 1 - (int)_part;
                }
            }

            _hasDigits |= digits > 0;
            return digits == 0 && !StartsNextPart(line);
        }

        /// <summary>Follows <see cref="Start"/> at a #, after which H stands for hexadecimal, Q for octal and B for binary.</summary>
        /// <returns>False if none of them does.</returns>
        public bool ReadRadix(InputLine line)
        {
            _radix = (line.Bytes[line.At + 1] | ToLowerCase) switch { 'h' => 16, 'q' => 8, 'b' => 2, _ => 0 };
            line.At += _radix == 0 ? 0 : 2;
            return _radix != 0;
        }

        /// <summary>Reads one digit of that radix.</summary>
        /// <returns>True at the number's end.</returns>
        public bool ReadNonDecimal(InputLine line)
        {
            int character = line.Bytes[line.At];
            int digit = character <= '9' ? character - '0' : character < 'A' ? -1 : (character | ToLowerCase) - ('a' - 10);
            if (digit < 0 || digit >= _radix)
            {
                return true;
            }

            line.At++;
            _hasDigits = true;
            _mantissa = _mantissa < Huge / 16 ? (_mantissa * _radix) + digit : _mantissa;
            return false;
        }

        /// <returns>The number in millionths, rounded to the nearest, and within ±<see cref="Huge"/>.</returns>
        public long Take()
        {
            int shift = _shift + (_negativeExponent ? -_exponent : _exponent);
            long magnitude;
            if (_mantissa == 0 || shift <= -_powers.Length)
            {
                magnitude = 0;
            }
            else if (shift < 0)
            {
                magnitude = (_mantissa + (_powers[-shift] / 2)) / _powers[-shift];
            }
            else
            {
                magnitude = shift >= _powers.Length || _mantissa >= Huge / _powers[shift] ? Huge : _mantissa * _powers[shift];
            }

            return _negative ? -magnitude : magnitude;
        }

        private static bool ReadSign(InputLine line)
        {
            int sign = line.Bytes[line.At];
            line.At += sign is '+' or '-' ? 1 : 0;
            return sign == '-';
        }

        private bool StartsNextPart(InputLine line)
        {
            int mark = line.Bytes[line.At];
            if (mark == '.' && _part == Part.Whole)
            {
                line.At++;
                _part = Part.Fraction;
                return true;
            }

            if (mark is 'e' or 'E' && _part != Part.Exponent && _hasDigits)
            {
                line.At++;
                _part = Part.Exponent;
                _hasDigits = false;
                _negativeExponent = ReadSign(line);
                return true;
            }

            return false;
        }
    }
}
