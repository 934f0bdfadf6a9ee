using System.CommandLine;

namespace NanoUpsampler.Cli;

/// <summary>A command whose help ends with examples, each written without the leading "upsampler".</summary>
internal sealed class ExampleCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;
}
