using NanoUpsampler.Link;

namespace NanoUpsampler.Panel.Following;

/// <summary>Turns a control's value into a command. The board judges the value, so that a refusal is in its words.</summary>
internal static class BoardControls
{
    private const int LongestValue = 32;

    /// <summary>The command's refusal says what to type, unless the value was of the right kind and within its range.</summary>
    /// <exception cref="RefusedException">There is no such control, or the value could hold a second command.</exception>
    public static Action<RemoteBoard> Command(string control, string value, int highestRateHz) => control switch
    {
        "kernel" => Setting("KERN", value, advice: null),
        "factor" => Whole("FACT", value, 1, KernelTable.MaxFactor),
        "rate" => Whole("RATE", value, 1, highestRateHz),
        "bias" => Whole("BIAS", value, 0, Settings.TopAdcCode, ", auto or mid"),
        "gain" => Gain(value),
        "median" => Setting("MED", value, value is "1" or "3" or "5" ? null : "Give 1, 3 or 5."),
        _ => throw new RefusedException($"This panel has no control '{LineChannel.Excerpt(control)}'."),
    };

    private static Action<RemoteBoard> Whole(string header, string value, int lowest, int highest, string words = "")
    {
        bool isSuitable = value.All(char.IsAsciiDigit) && TypedNumber.Parse(value, lowest, highest) is not null;
        return Setting(header, value, isSuitable ? null : $"Give a whole number from {lowest} to {highest}{words}.");
    }

    private static Action<RemoteBoard> Gain(string value)
    {
        const decimal Lowest = 1m / Scaling.UnitGain, Highest = Scaling.MaxGain / Scaling.UnitGain;
        decimal? gain = TypedNumber.Parse(value, Lowest, Highest);
        return gain is null
            ? Setting("GAIN", value, $"Give a number from {Lowest} to {Highest}, or fit.")
            : Setting("GAIN", $"{gain}", advice: null);
    }

    private static Action<RemoteBoard> Setting(string header, string value, string? advice)
    {
        return value.Length is > 0 and <= LongestValue && value.All(IsPartOfWordOrNumber)
            ? Send
            : throw Advised($"'{LineChannel.Excerpt(value)}' is not one word or number.");

        void Send(RemoteBoard board)
        {
            try
            {
                board.Set($"{header} {value}");
            }
            catch (RefusedException refusal)
            {
                throw Advised(refusal.Message);
            }
        }

        RefusedException Advised(string refusal) => new($"{refusal} {advice}".TrimEnd());
    }

    private static bool IsPartOfWordOrNumber(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' or '.' or '_';
}
