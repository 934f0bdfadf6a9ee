using System.Text;
using System.Text.Json;

namespace NanoUpsampler.Cli;

/// <summary>A command's three streams: results on <see cref="Out"/>, warnings and progress on <see cref="Error"/>.</summary>
internal sealed record Terminal(TextReader In, TextWriter Out, TextWriter Error, bool ShowsProgress = false, CancellationToken Interrupt = default)
{
    private static readonly JsonSerializerOptions JsonStyle = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(false);
        return new(
            new StreamReader(Console.OpenStandardInput(), utf8),
            new StreamWriter(Console.OpenStandardOutput(), utf8),
            Console.Error,
            !Console.IsErrorRedirected);
    }

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    /// <summary>Prints one object with camel-case keys. JSON has no NaN or infinity: pass null for those.</summary>
    public void WriteJson(object result) => Out.WriteLine(JsonSerializer.Serialize(result, JsonStyle));
}
