using System.CommandLine;
using System.CommandLine.Parsing;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli;

/// <summary>Words a parse failure as one line: the cause, and what is allowed.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;

        // The parser hands a misspelt option to a file argument.
        string? unknownOption = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal));
        if (unknownOption is not null)
        {
            throw new InputException(command.Options.Any(option => option.Name == unknownOption)
                ? $"Put {unknownOption} after '{command.Name}': options follow their command."
                : $"{command.Name} has no option '{unknownOption}'. "
                    + $"It takes {string.Join(", ", command.Options.Select(option => option.Name))}.");
        }

        if (parsed.Errors.Count == 0)
        {
            return;
        }

        if (command.Subcommands.Count > 0)
        {
            string cause = parsed.UnmatchedTokens is [var word, ..] ? $"'{word}' is not a command." : $"{command.Name} needs a command.";
            throw new InputException($"{cause} Choose from {string.Join(", ", command.Subcommands.Select(sub => sub.Name))}.");
        }

        string[] lines = parsed.Errors[0].Message.Split(['\r', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries);
        throw new InputException(string.Join(' ', lines));
    }
}
