namespace NanoUpsampler.Firmware
{
    /// <summary>The errors of the SCPI standard that this console reports.</summary>
    internal sealed class ScpiError
    {
        public static readonly ScpiError None = new("0", "No error");
        public static readonly ScpiError InvalidCharacter = new("-101", "Invalid character");
        public static readonly ScpiError Syntax = new("-102", "Syntax error");
        public static readonly ScpiError DataType = new("-104", "Data type error");
        public static readonly ScpiError ParameterNotAllowed = new("-108", "Parameter not allowed");
        public static readonly ScpiError MissingParameter = new("-109", "Missing parameter");
        public static readonly ScpiError UndefinedHeader = new("-113", "Undefined header");
        public static readonly ScpiError NumericData = new("-120", "Numeric data error");
        public static readonly ScpiError SuffixNotAllowed = new("-138", "Suffix not allowed");
        public static readonly ScpiError InvalidString = new("-151", "Invalid string data");
        public static readonly ScpiError SettingsConflict = new("-221", "Settings conflict");
        public static readonly ScpiError OutOfRange = new("-222", "Data out of range");
        public static readonly ScpiError TooMuchData = new("-223", "Too much data");
        public static readonly ScpiError IllegalValue = new("-224", "Illegal parameter value");
        public static readonly ScpiError OutOfMemory = new("-225", "Out of memory");
        public static readonly ScpiError Hardware = new("-240", "Hardware error");
        public static readonly ScpiError HardwareMissing = new("-241", "Hardware missing");
        public static readonly ScpiError MassStorage = new("-250", "Mass storage error");
        public static readonly ScpiError CalibrationLost = new("-313", "Calibration memory lost");
        public static readonly ScpiError StateLost = new("-314", "Save/recall memory lost");
        public static readonly ScpiError SelfTestFailed = new("-330", "Self-test failed");
        public static readonly ScpiError CalibrationFailed = new("-340", "Calibration failed");
        public static readonly ScpiError QueueOverflow = new("-350", "Queue overflow");
        public static readonly ScpiError InputOverrun = new("-363", "Input buffer overrun");

        /// <summary>The reply up to its closing quote, so that a detail can follow.</summary>
        public readonly byte[] Opening;

        /// <summary>Its standard event: 32 for a command error (-1xx), 16 for execution (-2xx), 8 for the device (-3xx).</summary>
        public readonly int EventBit;

        // The number comes as text, since formatting needs mscorlib's static constructors and this one may run before them.
        private ScpiError(string number, string text)
        {
            Opening = Ascii.Of(number + ",\"" + text);
            EventBit = Opening[1] switch { (byte)'1' => 32, (byte)'2' => 16, _ => 8 };
        }
    }
}
