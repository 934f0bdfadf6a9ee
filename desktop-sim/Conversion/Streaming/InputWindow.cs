using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NanoUpsampler.Conversion.Interpolation;

namespace NanoUpsampler.Conversion.Streaming;

/// <summary>
/// A window that slides forward over the input, with a plane for each channel and, if it is tracked, for each channel's bias.
/// Before the input's start it sees the first frame, and past its end the last.
/// </summary>
internal sealed class InputWindow<T>
    where T : unmanaged
{
    private readonly Func<Span<T>, int> _read;
    private readonly int _channels;
    private readonly int _capacityFrames;
    private readonly T[] _frames;
    private readonly T[] _edgeFrame;
    private readonly T[] _planes;
    private readonly BiasTracker[] _trackers;
    private long _first;
    private int _held;

    /// <param name="read">Fills a span with interleaved frames as far as they go, and returns their count. There is at least one.</param>
    /// <param name="channels">Samples in a frame.</param>
    /// <param name="capacityFrames">The widest window.</param>
    /// <param name="tracksBias">Whether to follow each channel's mean, which takes 16-bit samples.</param>
    /// <param name="first">Where the first window starts.</param>
    public InputWindow(Func<Span<T>, int> read, int channels, int capacityFrames, bool tracksBias, long first)
    {
        (_read, _channels, _capacityFrames, _first) = (read, channels, capacityFrames, Math.Min(first, 0));
        _frames = new T[capacityFrames * channels];
        _planes = new T[_frames.Length * (tracksBias ? 2 : 1)];
        _edgeFrame = new T[channels];
        read(_edgeFrame);
        _trackers = new BiasTracker[tracksBias ? channels : 0];
        for (int channel = 0; channel < _trackers.Length; channel++)
        {
            _trackers[channel] = new BiasTracker();
            _trackers[channel].Start(AsPcm(_edgeFrame)[channel] + Interpolator.MiddleCode);
        }
    }

    public int PlaneCount => _channels + _trackers.Length;

    /// <summary>What the window sees of one plane. The channels come first, and then their biases.</summary>
    public ReadOnlySpan<T> Plane(int plane) => _planes.AsSpan(plane * _capacityFrames, _held);

    /// <summary>Neither end of the window may move back.</summary>
    public void MoveTo(long first, int count)
    {
        while (_first + _held < first)
        {
            Drop(_held);
            Append((int)Math.Min(_capacityFrames, first - _first));
        }

        Drop((int)(first - _first));
        Append(count - _held);
    }

    private static Span<short> AsPcm(Span<T> samples) => MemoryMarshal.Cast<T, short>(samples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Track(BiasTracker tracker, ReadOnlySpan<short> samples, Span<short> biases)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            biases[i] = (short)(tracker.Follow(samples[i] + Interpolator.MiddleCode) - Interpolator.MiddleCode);
        }
    }

    private void Drop(int count)
    {
        _first += count;
        _held -= count;
        for (int start = 0; start < _planes.Length; start += _capacityFrames)
        {
            Array.Copy(_planes, start + count, _planes, start, _held);
        }
    }

    private void Append(int count)
    {
        if (count == 0)
        {
            return;
        }

        // Frame 0 is the edge frame until a later one has been read.
        Span<T> frames = _frames.AsSpan(0, count * _channels);
        int filled = (int)Math.Clamp(1 - (_first + _held), 0, count) * _channels;
        RepeatEdge(frames[..filled]);
        filled += filled < frames.Length ? _read(frames[filled..]) * _channels : 0;
        if (filled > 0)
        {
            frames[(filled - _channels)..filled].CopyTo(_edgeFrame);
        }

        RepeatEdge(frames[filled..]);
        for (int channel = 0; channel < _channels; channel++)
        {
            Span<T> samples = _planes.AsSpan((channel * _capacityFrames) + _held, count);
            Planes.Extract(frames[channel..], _channels, samples);
            if (_trackers.Length > 0)
            {
                Track(_trackers[channel], AsPcm(samples), AsPcm(_planes.AsSpan(((_channels + channel) * _capacityFrames) + _held)));
            }
        }

        _held += count;
    }

    private void RepeatEdge(Span<T> frames)
    {
        for (int start = 0; start < frames.Length; start += _channels)
        {
            _edgeFrame.CopyTo(frames[start..]);
        }
    }
}
