namespace NanoUpsampler.Firmware
{
    /// <summary>Reads a number such as 12, -.5, 1.0 E 2 or #H1F into millionths, with integers only, a character at a time.</summary>
    internal sealed class NumberReader
    {
        public const int Million = 1_000_000;

        /// <summary>Stands for any magnitude from 10^12 up, so that an overflow fails every range check.</summary>
        public const long Huge = 1_000_000_000_000_000_000;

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

            /// <summary>Spaces have ended the digits, and only an exponent may follow.</summary>
            BeforeExponent,
            BeforeExponentsSign,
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
            int digit = line.Bytes[line.At] - '0';
            if ((uint)digit > 9 || _part is Part.BeforeExponent or Part.BeforeExponentsSign)
            {
                return !StartsNextPart(line);
            }

            line.At++;
            _hasDigits = true;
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

            return false;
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

        // IEEE 488.2 allows spaces on both sides of the E.
        private bool StartsNextPart(InputLine line)
        {
            int mark = line.Bytes[line.At];
            if (_part == Part.BeforeExponentsSign && mark != ' ')
            {
                _part = Part.Exponent;
                _negativeExponent = ReadSign(line);
                return true;
            }

            if (mark == '.' && _part == Part.Whole)
            {
                _part = Part.Fraction;
            }
            else if (mark is 'e' or 'E' or ' ' && _part != Part.Exponent && _hasDigits)
            {
                _hasDigits = mark == ' ';
                _part = _hasDigits ? Part.BeforeExponent : Part.BeforeExponentsSign;
            }
            else if (_part != Part.BeforeExponentsSign)
            {
                return false;
            }

            line.At++;
            return true;
        }
    }
}
