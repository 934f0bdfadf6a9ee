using System.Runtime.CompilerServices;
using NanoUpsampler.Conversion.Interpolation;
using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>Reads a file in 16-bit steps. Where it must round them to samples, it keeps count of what that costs.</summary>
/// <param name="file">The input, at its start.</param>
/// <param name="onlyChannel">The index of the one channel to read, or null for all.</param>
/// <param name="scale">What a step stands for.</param>
internal sealed class SampleReader(SignalFile file, int? onlyChannel, VoltScale scale)
{
    private const int ChunkSamples = 1 << 14;

    // Scaling decimal volts leaves this much in a double. It is less than the last bit of a 32-bit sample.
    private const double NoiseSteps = 1e-6;

    private readonly int _fileChannels = file.ChannelNames.Count;
    private readonly double[] _values = new double[ChunkSamples];

    /// <summary>Whether the file holds the very 16-bit frames that are wanted.</summary>
    public bool IsPcm16 => file.IsPcm16 && Channels == _fileChannels;

    /// <summary>How many samples lay beyond full scale, and were saturated.</summary>
    public long OverRange { get; private set; }

    /// <summary>Whether any sample fell between two 16-bit values, and was rounded.</summary>
    public bool Rounded { get; private set; }

    private int Channels => onlyChannel is null ? _fileChannels : 1;

    /// <summary>Fills <paramref name="frames"/> as far as the file goes, and returns how many frames that is.</summary>
    public int Read(Span<short> frames)
    {
        if (IsPcm16)
        {
            return file.ReadPcm16(frames);
        }

        int done = 0;
        while (ReadChunk(frames.Length - done) is { IsEmpty: false } steps)
        {
            Quantize(steps, frames.Slice(done, steps.Length));
            done += steps.Length;
        }

        return done / Channels;
    }

    /// <summary>As <see cref="Read"/>, with nothing rounded or saturated.</summary>
    public int ReadUnrounded(Span<double> frames)
    {
        int done = 0;
        while (ReadChunk(frames.Length - done) is { IsEmpty: false } steps)
        {
            steps.CopyTo(frames[done..]);
            done += steps.Length;
        }

        return done / Channels;
    }

    /// <summary>Reads what no output needed, so that the counts and the file's own checks cover all of it.</summary>
    public void Finish(bool rounds, CancellationToken cancellation)
    {
        short[] frames = new short[ChunkSamples];
        while (!file.IsPcm16 && (rounds ? Read(frames) : file.Read(_values)) > 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> ReadChunk(int mostSamples)
    {
        Span<double> values = _values.AsSpan(0, Math.Min(mostSamples / Channels, ChunkSamples / _fileChannels) * _fileChannels);
        Span<double> steps = values.IsEmpty ? values : values[..(file.Read(values) * Channels)];
        (int first, int stride) = onlyChannel is int channel ? (channel, _fileChannels) : (0, 1);
        (double offset, double stepsPerUnit) = (scale.OffsetVolts, 1 / scale.VoltsPerUnit);
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = (values[first + (i * stride)] - offset) * stepsPerUnit;
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quantize(ReadOnlySpan<double> steps, Span<short> samples)
    {
        bool saturated = Samples.Round(steps, samples) > 0;
        for (int i = 0; (saturated || !Rounded) && i < steps.Length; i++)
        {
            // Full scale itself is one step above the highest sample. That is rounding, and not the file's fault.
            bool beyond = Math.Abs(steps[i]) > Interpolator.MiddleCode;
            OverRange += beyond ? 1 : 0;
            Rounded |= !beyond && Math.Abs(steps[i] - samples[i]) > NoiseSteps;
        }
    }
}
