using NanoUpsampler.Link;

namespace NanoUpsampler.Panel.Following;

/// <summary>Turns a control's value into a command. The board judges the value, so that a refusal is in its words.</summary>
internal static class BoardControls
{
    private const int LongestValue = 32;

    /// <exception cref="RefusedException">There is no such control, or the value could hold a second command.</exception>
    public static Action<RemoteBoard> Command(string control, string value) => control switch
    {
        "kernel" => Setting("KERN", value),
        "factor" => Setting("FACT", value),
        "rate" => Setting("RATE", value),
        "bias" => Setting("BIAS", value),
        "gain" => Setting("GAIN", value),
        "save" => board => board.Save(),
        _ => throw new RefusedException($"This panel has no control '{LineChannel.Excerpt(control)}'."),
    };

    private static Action<RemoteBoard> Setting(string header, string value) =>
        value.Length is > 0 and <= LongestValue && value.All(IsPartOfWordOrNumber)
            ? board => board.Scpi.Tell($"{header} {value}", RemoteBoard.LongestWork)
            : throw new RefusedException($"Give one word or number, not '{LineChannel.Excerpt(value)}'.");

    private static bool IsPartOfWordOrNumber(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' or '.' or '_';
}
