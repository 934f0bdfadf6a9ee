using System.Runtime.ExceptionServices;

namespace NanoUpsampler.Conversion.Streaming;

/// <summary>One thread's share of a <see cref="BlockPipeline"/>.</summary>
internal interface IBlockWorker
{
    void Read(long block);

    void Compute();

    void Write();
}

/// <summary>
/// Runs numbered blocks on several threads. Reads go one at a time and in order, and so do writes; all else overlaps.
/// A block stays on one thread from its read to its write, and so in one core's cache.
/// </summary>
internal sealed class BlockPipeline(long blocks)
{
    private readonly Lock _reading = new();
    private readonly object _writing = new();
    private long _nextToRead;
    private long _nextToWrite;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>Returns when every thread has ended. The first failure stops them all, and is thrown here.</summary>
    public static void Run(long blocks, int threads, Func<IBlockWorker> createWorker)
    {
        var pipeline = new BlockPipeline(blocks);
        var helpers = new List<Thread>();
        while (helpers.Count + 1 < Math.Min(threads, blocks))
        {
            helpers.Add(new Thread(() => pipeline.Work(createWorker)) { IsBackground = true });
            helpers[^1].Start();
        }

        pipeline.Work(createWorker);
        helpers.ForEach(helper => helper.Join());
        pipeline._failure?.Throw();
    }

    private void Work(Func<IBlockWorker> createWorker)
    {
        try
        {
            IBlockWorker worker = createWorker();
            while (ReadNext(worker) is long block)
            {
                worker.Compute();
                WriteInOrder(worker, block);
            }
        }
        catch (Exception failure)
        {
            lock (_writing)
            {
                _failure ??= ExceptionDispatchInfo.Capture(failure);
                Monitor.PulseAll(_writing);
            }
        }
    }

    private long? ReadNext(IBlockWorker worker)
    {
        lock (_reading)
        {
            if (_failure is not null || _nextToRead == blocks)
            {
                return null;
            }

            // If this read fails, no other may start before the failure is known.
            long block = _nextToRead;
            _nextToRead = blocks;
            worker.Read(block);
            _nextToRead = block + 1;
            return block;
        }
    }

    private void WriteInOrder(IBlockWorker worker, long block)
    {
        lock (_writing)
        {
            while (_failure is null && _nextToWrite != block)
            {
                Monitor.Wait(_writing);
            }

            if (_failure is null)
            {
                worker.Write();
                _nextToWrite++;
                Monitor.PulseAll(_writing);
            }
        }
    }
}
