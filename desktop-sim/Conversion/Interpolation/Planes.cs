using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>Between frames and planes. A plane is one channel's samples, or one phase's; a frame has a sample from each plane.</summary>
internal static class Planes
{
    /// <summary>Copies every <paramref name="width"/>th sample, from the first, until <paramref name="plane"/> is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Extract<T>(ReadOnlySpan<T> frames, int width, Span<T> plane)
    {
        if (width == 1)
        {
            frames[..plane.Length].CopyTo(plane);
            return;
        }

        for (int i = 0; i < plane.Length; i++)
        {
            plane[i] = frames[i * width];
        }
    }

    /// <summary>Fills the frames from <paramref name="width"/> planes of equal length. The last frame may be cut short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interleave(ReadOnlySpan<short> planes, int width, Span<short> frames)
    {
        int planeLength = planes.Length / width;
        if (width == 1)
        {
            planes[..frames.Length].CopyTo(frames);
            return;
        }

        bool zips = Vector.IsHardwareAccelerated && BitConverter.IsLittleEndian;
        int zipped = zips ? frames.Length / width / Vector<short>.Count * Vector<short>.Count : 0;
        if (zipped > 0 && width < 4)
        {
            ZipTwo(planes[..zipped], planes[planeLength..], frames, width);
            if (width == 3)
            {
                ZipTwo(planes.Slice(planeLength, zipped), planes[(2 * planeLength)..], frames[1..], width);
            }
        }

        for (int plane = 0; zipped > 0 && width >= 4 && plane < width; plane += 4)
        {
            // The last four may overlap the four before.
            int first = Math.Min(plane, width - 4);
            ZipFour(planes[(first * planeLength)..], planeLength, zipped, frames[first..], width);
        }

        for (int frame = zipped, next = zipped * width; next < frames.Length; frame++)
        {
            for (int plane = 0; plane < width && next < frames.Length; plane++)
            {
                frames[next++] = planes[(plane * planeLength) + frame];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ZipTwo(ReadOnlySpan<short> left, ReadOnlySpan<short> right, Span<short> frames, int width)
    {
        Span<Vector<uint>> pairs = [default, default];
        for (int frame = 0; frame < left.Length; frame += Vector<short>.Count)
        {
            Pair(left[frame..], right[frame..], out pairs[0], out pairs[1]);
            Scatter<uint>(MemoryMarshal.Cast<Vector<uint>, uint>(pairs), frames[(frame * width)..], width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ZipFour(ReadOnlySpan<short> planes, int planeLength, int count, Span<short> frames, int width)
    {
        Span<Vector<ulong>> fours = [default, default, default, default];
        for (int frame = 0; frame < count; frame += Vector<short>.Count)
        {
            Pair(planes[frame..], planes[(frame + planeLength)..], out var earlyLeft, out var lateLeft);
            Pair(planes[(frame + (2 * planeLength))..], planes[(frame + (3 * planeLength))..], out var earlyRight, out var lateRight);
            fours[0] = Vector.WidenLower(earlyLeft) | (Vector.WidenLower(earlyRight) << 32);
            fours[1] = Vector.WidenUpper(earlyLeft) | (Vector.WidenUpper(earlyRight) << 32);
            fours[2] = Vector.WidenLower(lateLeft) | (Vector.WidenLower(lateRight) << 32);
            fours[3] = Vector.WidenUpper(lateLeft) | (Vector.WidenUpper(lateRight) << 32);
            Scatter<ulong>(MemoryMarshal.Cast<Vector<ulong>, ulong>(fours), frames[(frame * width)..], width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pair(ReadOnlySpan<short> left, ReadOnlySpan<short> right, out Vector<uint> early, out Vector<uint> late)
    {
        Vector<ushort> low = Vector.AsVectorUInt16(new Vector<short>(left));
        Vector<ushort> high = Vector.AsVectorUInt16(new Vector<short>(right));
        early = Vector.WidenLower(low) | (Vector.WidenLower(high) << 16);
        late = Vector.WidenUpper(low) | (Vector.WidenUpper(high) << 16);
    }

    // Puts each group of samples at the start of a frame. The slice is the bounds check for all of them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter<T>(ReadOnlySpan<T> groups, Span<short> frames, int width)
        where T : struct
    {
        ref short first = ref frames[..(((groups.Length - 1) * width) + (Unsafe.SizeOf<T>() / sizeof(short)))][0];
        for (int i = 0; i < groups.Length; i++)
        {
            Unsafe.WriteUnaligned(ref Unsafe.As<short, byte>(ref Unsafe.Add(ref first, (nint)i * width)), groups[i]);
        }
    }
}
