using System.Runtime.InteropServices;

namespace NanoUpsampler.Files.Output;

/// <summary>
/// A write-only stream whose failures name the output as the user did, not its temporary file.
/// Closing it leaves <paramref name="inner"/> open, so a writer can be disposed before the commit.
/// </summary>
/// <param name="inner">Takes the bytes.</param>
/// <param name="name">What a message calls it.</param>
public sealed class OutputStream(Stream inner, string name) : Stream
{
    private const int BrokenPipe = 32;

    private bool pipeIsClosed;

    /// <inheritdoc/>
    public override bool CanRead => false;

    /// <inheritdoc/>
    public override bool CanSeek => false;

    /// <inheritdoc/>
    public override bool CanWrite => true;

    /// <inheritdoc/>
    public override long Length => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (IOException failure) when (failure.HResult == BrokenPipe)
        {
            // Not the first time, so that a command that has finished keeps its exit code.
            if (pipeIsClosed)
            {
                throw new ClosedPipeException(failure);
            }

            pipeIsClosed = true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw CannotWrite(name, failure);
        }
    }

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <inheritdoc/>
    public override void Flush() => inner.Flush();

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    /// <inheritdoc/>
    public override void SetLength(long value) => throw new NotSupportedException();

    internal static InputException CannotWrite(string name, Exception failure)
    {
        string cause = failure switch
        {
            UnauthorizedAccessException => "permission is denied",
            PathTooLongException => "the name is too long",

            // This is how .NET reports EFBIG.
            ArgumentOutOfRangeException => "the file is too large for the disk or for this process's limit",
            IOException { HResult: > 0 and var errno } => Marshal.GetPInvokeErrorMessage(errno),
            _ => failure.Message.TrimEnd('.'),
        };
        return new InputException($"Cannot write {name}: {cause}.", failure);
    }
}
