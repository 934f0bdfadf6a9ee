using System.ComponentModel;
using System.Diagnostics;

namespace NanoUpsampler.Toolchain.Running;

/// <summary>What a program printed. The exit code is null if it was stopped at its time limit.</summary>
internal sealed record ProcessResult(int? ExitCode, IReadOnlyList<string> Output, IReadOnlyList<string> Error)
{
    public string Ending => ExitCode is null ? "stopped at its time limit" : $"exit code {ExitCode}";
}

internal static class ChildProcess
{
    /// <summary>Runs an executable, or a .dll through dotnet.</summary>
    public static ProcessResult Run(
        string program, IEnumerable<string> arguments, TimeSpan timeout, params (string Name, string Value)[] environment)
    {
        ProcessStartInfo start = program.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
            ? new("dotnet", arguments.Prepend(program))
            : new(program, arguments);
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);

        using Process process = Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        bool finished = process.WaitForExit(timeout);
        if (!finished)
        {
            process.Kill(entireProcessTree: true);
        }

        return new ProcessResult(finished ? process.ExitCode : null, Lines(output.Result), Lines(error.Result));
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new CheckFailedException(exception.Message);
        }
    }

    private static string[] Lines(string text) => text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
