using NanoUpsampler.Conversion.Interpolation;

namespace NanoUpsampler.Conversion.Streaming;

/// <summary>Takes a stream of frames through an interpolator, in blocks whose size depends on neither length nor ratio.</summary>
internal sealed class StreamConverter(Interpolator interpolator, int channels)
{
    // Past this, threads only queue to write.
    private const int MostThreads = 4;

    /// <summary>The most samples that a block reads or writes, give or take a kernel's reach. It fits a second-level cache.</summary>
    public int BlockSamples { get; init; } = 1 << 17;

    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, MostThreads);

    /// <param name="inputFrames">How many frames <paramref name="read"/> has.</param>
    /// <param name="read">Fills a span with interleaved frames as far as they go, and returns their count.</param>
    /// <param name="write">Takes the output's frames, in order.</param>
    /// <returns>How many output samples were saturated.</returns>
    public long Run(long inputFrames, Func<Span<short>, int> read, Action<ReadOnlySpan<short>> write)
    {
        long outputFrames = interpolator.Ratio.OutputsFor(inputFrames);
        if (outputFrames == 0)
        {
            return 0;
        }

        int blockFrames = Math.Max(1, BlockSamples / channels);
        int blockOutputs = (int)Math.Min(Math.Min(blockFrames, outputFrames), interpolator.OutputsWithin(blockFrames));
        int blockInputs = blockFrames + interpolator.ReachInputs;
        var window = new InputWindow(read, channels, blockInputs, interpolator.TracksBias, interpolator.InputsFor(0, 1).First);
        var job = new Job(interpolator, window, write, channels, outputFrames, blockOutputs, blockInputs);
        BlockPipeline.Run(((outputFrames - 1) / blockOutputs) + 1, Threads, () => new Worker(job));
        return job.Clipped;
    }

    private sealed record Job(
        Interpolator Interpolator, InputWindow Window, Action<ReadOnlySpan<short>> Write, int Channels,
        long OutputFrames, int BlockOutputs, int BlockInputs)
    {
        public long Clipped { get; set; }
    }

    private sealed class Worker(Job job) : IBlockWorker
    {
        private readonly short[] _inputPlanes = new short[job.BlockInputs * job.Window.PlaneCount];
        private readonly short[] _outputPlanes = new short[job.BlockOutputs * job.Channels];
        private readonly short[] _frames = new short[job.BlockOutputs * job.Channels];
        private long _firstOutput;
        private int _outputs;
        private int _inputs;
        private int _clipped;

        public void Read(long block)
        {
            _firstOutput = block * job.BlockOutputs;
            _outputs = (int)Math.Min(job.BlockOutputs, job.OutputFrames - _firstOutput);
            (long firstInput, _inputs) = job.Interpolator.InputsFor(_firstOutput, _outputs);
            job.Window.MoveTo(firstInput, _inputs);
            for (int plane = 0; plane < job.Window.PlaneCount; plane++)
            {
                job.Window.Plane(plane).CopyTo(InputPlane(plane));
            }
        }

        public void Compute()
        {
            _clipped = 0;
            for (int channel = 0; channel < job.Channels; channel++)
            {
                Span<short> biases = job.Interpolator.TracksBias ? InputPlane(job.Channels + channel) : [];
                Span<short> outputs = (job.Channels == 1 ? _frames : _outputPlanes).AsSpan(channel * job.BlockOutputs, _outputs);
                _clipped += job.Interpolator.Render(InputPlane(channel), biases, _firstOutput, outputs);
            }

            if (job.Channels > 1)
            {
                Planes.Interleave(_outputPlanes, job.Channels, _frames.AsSpan(0, _outputs * job.Channels));
            }
        }

        public void Write()
        {
            job.Write(_frames.AsSpan(0, _outputs * job.Channels));
            job.Clipped += _clipped;
        }

        private Span<short> InputPlane(int plane) => _inputPlanes.AsSpan(plane * job.BlockInputs, _inputs);
    }
}
