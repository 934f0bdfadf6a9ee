using System.CommandLine;
using System.CommandLine.Help;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli;

/// <summary>Parses the arguments, runs one command, and turns what went wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int exitCode = Dispatch(args, terminal);
            terminal.Out.Flush();
            return exitCode;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (failure is InputException or RefusedException or IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"upsampler: {failure.Message}");
            return ExitCode.BadInput;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        // A file name may start with '@'.
        var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        ParseResult parsed = CommandList.Create(terminal).Parse(args.Length == 0 ? ["--help"] : args, syntax);
        Command command = parsed.CommandResult.Command;
        if (parsed.Action is not HelpAction)
        {
            UsageErrors.ThrowIfAny(parsed);
        }

        int exitCode = parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
        if (parsed.Action is HelpAction && command is ExampleCommand { Examples: var examples })
        {
            terminal.Out.WriteLine("Examples:");
            foreach (string example in examples)
            {
                terminal.Out.WriteLine($"  upsampler {example}");
            }
        }

        return exitCode;
    }
}
