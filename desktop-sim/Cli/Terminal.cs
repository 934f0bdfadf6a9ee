using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using NanoUpsampler.Files.Output;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli;

/// <summary>A command's three streams: results on <see cref="Out"/>, warnings and progress on <see cref="Error"/>.</summary>
internal sealed record Terminal(
    TextReader In, TextWriter Out, TextWriter Error, bool ShowsProgress = false, CancellationToken Interrupt = default)
{
    private const int BufferCharacters = 1 << 14;

    /// <summary>A line to a board that takes the place of any port, as <see cref="In"/> can take the keyboard's.</summary>
    public LineChannel? Board { get; init; }

    public static Terminal OfProcess(CancellationToken interrupt)
    {
        var utf8 = new UTF8Encoding(false);
        var output = new OutputStream(OpenStandardOutput(), "the standard output");
        return new(
            new StreamReader(Console.OpenStandardInput(), utf8),
            new StreamWriter(output, utf8, BufferCharacters) { AutoFlush = !Console.IsOutputRedirected },
            new ErrorWriter(Console.Error),
            !Console.IsErrorRedirected,
            interrupt);
    }

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    /// <summary>Prints one object with camel-case keys. JSON has no NaN or infinity: pass null for those.</summary>
    public void WriteJson(object result) => Out.WriteLine(JsonSerializer.Serialize(result, Json.Style));

    /// <summary>The console's own stream hides a closed pipe, so a filter with endless input would never stop.</summary>
    private static Stream OpenStandardOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            // Not for a file: a FileStream keeps its own position, and would write over what shares the descriptor.
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }
        }

        return Console.OpenStandardOutput();
    }

    // A class of its own, so that a command that prints no JSON does not load the serializer.
    private static class Json
    {
        public static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web) { WriteIndented = true };
    }
}
