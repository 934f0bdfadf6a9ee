using NanoUpsampler.Conversion.Interpolation;

namespace NanoUpsampler.Conversion.Streaming;

/// <summary>Takes a stream of frames through an interpolator, in blocks whose size depends on neither length nor ratio.</summary>
internal sealed class StreamConverter(Interpolator interpolator, int channels)
{
    /// <summary>The most that the kernel's reach may come to, over all channels. Threads share so much between their blocks.</summary>
    public const int MostHeldSamples = 1 << 22;

    // Past this, threads only queue to write.
    private const int MostThreads = 4;

    private delegate int Renderer<T>(Span<T> inputs, Span<T> biases, long firstOutput, Span<short> outputs);

    /// <summary>The most samples that a block reads or writes, give or take a kernel's reach. It fits a second-level cache.</summary>
    public int BlockSamples { get; init; } = 1 << 17;

    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, MostThreads);

    /// <param name="inputFrames">How many frames <paramref name="read"/> has.</param>
    /// <param name="read">Fills a span with interleaved frames as far as they go, and returns their count.</param>
    /// <param name="write">Takes the output's frames, in order.</param>
    /// <returns>How many output samples were saturated.</returns>
    public long Run(long inputFrames, Func<Span<short>, int> read, Action<ReadOnlySpan<short>> write) =>
        Run(inputFrames, read, (inputs, biases, first, outputs) => interpolator.Render(inputs, biases, first, outputs), write);

    /// <summary>As <see cref="Run"/>, for an interpolator with <see cref="IFullPrecision"/>.</summary>
    public long RunUnrounded(long inputFrames, Func<Span<double>, int> read, Action<ReadOnlySpan<short>> write) =>
        Run(inputFrames, read, (inputs, _, first, outputs) => ((IFullPrecision)interpolator).Render(inputs, first, outputs), write);

    private long Run<T>(long inputFrames, Func<Span<T>, int> read, Renderer<T> render, Action<ReadOnlySpan<short>> write)
        where T : unmanaged
    {
        long outputFrames = interpolator.Ratio.OutputsFor(inputFrames);
        if (outputFrames == 0)
        {
            return 0;
        }

        int blockFrames = Math.Max(1, BlockSamples / channels);
        int blockOutputs = (int)Math.Min(Math.Min(blockFrames, outputFrames), interpolator.OutputsWithin(blockFrames));
        int blockInputs = blockFrames + interpolator.ReachInputs;
        var window = new InputWindow<T>(read, channels, blockInputs, interpolator.TracksBias, interpolator.InputsFor(0, 1).First);
        var job = new Job<T>(interpolator, window, render, write, channels, outputFrames, blockOutputs, blockInputs);
        int threads = Math.Clamp(MostHeldSamples / (blockInputs * channels), 1, Threads);
        BlockPipeline.Run(((outputFrames - 1) / blockOutputs) + 1, threads, () => new Worker<T>(job));
        return job.Clipped;
    }

    private sealed record Job<T>(
        Interpolator Interpolator, InputWindow<T> Window, Renderer<T> Render, Action<ReadOnlySpan<short>> Write, int Channels,
        long OutputFrames, int BlockOutputs, int BlockInputs)
        where T : unmanaged
    {
        public long Clipped { get; set; }
    }

    private sealed class Worker<T>(Job<T> job) : IBlockWorker
        where T : unmanaged
    {
        private readonly T[] _inputPlanes = new T[job.BlockInputs * job.Window.PlaneCount];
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
                Span<T> biases = job.Interpolator.TracksBias ? InputPlane(job.Channels + channel) : [];
                Span<short> outputs = (job.Channels == 1 ? _frames : _outputPlanes).AsSpan(channel * job.BlockOutputs, _outputs);
                _clipped += job.Render(InputPlane(channel), biases, _firstOutput, outputs);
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

        private Span<T> InputPlane(int plane) => _inputPlanes.AsSpan(plane * job.BlockInputs, _inputs);
    }
}
