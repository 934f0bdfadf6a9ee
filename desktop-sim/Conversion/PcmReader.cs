using System.Runtime.CompilerServices;
using NanoUpsampler.Conversion.Interpolation;
using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>Reads a file as 16-bit frames, and keeps count of what that costs.</summary>
/// <param name="file">The input, at its start.</param>
/// <param name="onlyChannel">The index of the one channel to read, or null for all.</param>
/// <param name="scale">What a sample stands for.</param>
internal sealed class PcmReader(SignalFile file, int? onlyChannel, VoltScale scale)
{
    private const int ChunkSamples = 1 << 14;

    // Scaling decimal volts leaves this much in a double. It is less than the last bit of a 32-bit sample.
    private const double NoiseSteps = 1e-6;

    private readonly int _fileChannels = file.ChannelNames.Count;
    private readonly double[] _values = new double[ChunkSamples];

    /// <summary>How many samples lay beyond full scale, and were saturated.</summary>
    public long OverRange { get; private set; }

    /// <summary>Whether any sample fell between two 16-bit values.</summary>
    public bool Rounded { get; private set; }

    /// <summary>Fills <paramref name="frames"/> as far as the file goes, and returns how many frames that is.</summary>
    public int Read(Span<short> frames)
    {
        int channels = onlyChannel is null ? _fileChannels : 1;
        if (file.IsPcm16 && channels == _fileChannels)
        {
            return file.ReadPcm16(frames);
        }

        int done = 0;
        while (Math.Min((frames.Length / channels) - done, ChunkSamples / _fileChannels) is > 0 and int wanted
            && file.Read(_values.AsSpan(0, wanted * _fileChannels)) is > 0 and int count)
        {
            Quantize(frames.Slice(done * channels, count * channels));
            done += count;
        }

        return done;
    }

    /// <summary>Reads what no output needed, so that the counts and the file's own checks cover all of it.</summary>
    public void Finish(CancellationToken cancellation)
    {
        short[] frames = new short[ChunkSamples];
        while (!file.IsPcm16 && Read(frames) > 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quantize(Span<short> samples)
    {
        Span<double> steps = _values.AsSpan(0, samples.Length);
        (int first, int stride) = onlyChannel is int channel ? (channel, _fileChannels) : (0, 1);
        (double offset, double stepsPerUnit) = (scale.OffsetVolts, 1 / scale.VoltsPerUnit);
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = (_values[first + (i * stride)] - offset) * stepsPerUnit;
        }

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
