using System.Text.Json;
using NanoUpsampler.Cli;

[assembly: Parallelize(Scope = ExecutionScope.ClassLevel)]

namespace NanoUpsampler.Tests.Support;

/// <summary>Runs the upsampler command inside the test process.</summary>
internal static class Tool
{
    public static ToolResult Run(params string[] args) => Pipe("", args);

    public static ToolResult Pipe(string standardInput, params string[] args)
    {
        using var input = new StringReader(standardInput);
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = CommandLine.Run(args, new Terminal(input, output, error));
        return new ToolResult(exitCode, output.ToString(), error.ToString());
    }
}

internal sealed record ToolResult(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public ToolResult Succeeded()
    {
        Assert.AreEqual(0, ExitCode, Out + Error);
        return this;
    }

    /// <summary>Asserts exit 2 and a message of one or two lines that holds each of <paramref name="words"/>.</summary>
    public void Refused(params string[] words)
    {
        Assert.AreEqual(2, ExitCode, Out + Error);
        int errorLines = Error.TrimEnd().Split('\n').Count(line => !line.StartsWith("warning:", StringComparison.Ordinal));
        Assert.IsLessThanOrEqualTo(2, errorLines, Error);
        foreach (string word in words)
        {
            Assert.Contains(word, Error);
        }
    }
}
