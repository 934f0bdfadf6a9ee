using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace NanoUpsampler.Cli.Options;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object and nothing else" };

    /// <summary>A number from <paramref name="lowest"/> to <paramref name="highest"/>; null when it is not given.</summary>
    public static Option<T?> Number<T>(string name, string helpName, string description, T lowest, T highest)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) && value >= lowest && value <= highest)
                {
                    return value;
                }

                string kind = typeof(T) == typeof(double) ? "a number" : "a whole number";
                result.AddError($"{name} must be {kind} from {lowest} to {highest}, not '{text}'.");
                return null;
            },
        };
}
