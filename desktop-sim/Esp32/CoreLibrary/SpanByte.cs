namespace System;

/// <summary>nanoFramework's stand-in for a span of bytes.</summary>
internal readonly ref struct SpanByte(byte[] array, int start, int length)
{
    public SpanByte(byte[] array)
        : this(array, 0, array.Length)
    {
    }

    public ReadOnlySpan<byte> Bytes => array.AsSpan(start, length);
}
