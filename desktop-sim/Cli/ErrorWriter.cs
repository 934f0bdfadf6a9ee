using System.Text;

namespace NanoUpsampler.Cli;

/// <summary>
/// Standard error. If that cannot be written there is nowhere to say so, and the command should still end with its own exit
/// status.
/// </summary>
internal sealed class ErrorWriter(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            inner.Write(value);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The message is lost. The last of these is how .NET reports a file at its size limit.
        }
    }
}
