using System.Runtime.ExceptionServices;

namespace NanoUpsampler.Conversion.Streaming;

/// <summary>One thread's share of a <see cref="Relay"/>.</summary>
internal interface IRelayRunner
{
    void Read(long block);

    void Compute();

    void Write();
}

/// <summary>
/// Runs numbered blocks on several threads. Reads go one at a time and in order, and so do writes; all else overlaps.
/// A block stays on one thread from its read to its write, and so in one core's cache.
/// </summary>
internal sealed class Relay
{
    private readonly Lock _reading = new();
    private readonly object _turns = new();
    private readonly long _blocks;
    private long _nextToRead;
    private long _nextToWrite;
    private volatile ExceptionDispatchInfo? _failure;

    private Relay(long blocks) => _blocks = blocks;

    /// <summary>Returns when every thread has ended. The first failure stops them all, and is thrown here.</summary>
    public static void Run(long blocks, int threads, Func<IRelayRunner> createRunner)
    {
        var relay = new Relay(blocks);
        var helpers = new List<Thread>();
        while (helpers.Count + 1 < Math.Min(threads, blocks))
        {
            helpers.Add(new Thread(() => relay.Work(createRunner)) { IsBackground = true });
            helpers[^1].Start();
        }

        relay.Work(createRunner);
        helpers.ForEach(helper => helper.Join());
        relay._failure?.Throw();
    }

    private void Work(Func<IRelayRunner> createRunner)
    {
        try
        {
            IRelayRunner runner = createRunner();
            while (ReadNext(runner) is long block)
            {
                runner.Compute();
                WriteInTurn(runner, block);
            }
        }
        catch (Exception failure)
        {
            Fail(failure);
        }
    }

    private long? ReadNext(IRelayRunner runner)
    {
        lock (_reading)
        {
            if (_failure is not null || _nextToRead == _blocks)
            {
                return null;
            }

            // If this read fails, no other may start before the failure is known.
            long block = _nextToRead;
            _nextToRead = _blocks;
            runner.Read(block);
            _nextToRead = block + 1;
            return block;
        }
    }

    private void WriteInTurn(IRelayRunner runner, long block)
    {
        lock (_turns)
        {
            while (_failure is null && _nextToWrite != block)
            {
                Monitor.Wait(_turns);
            }

            if (_failure is null)
            {
                runner.Write();
                _nextToWrite++;
                Monitor.PulseAll(_turns);
            }
        }
    }

    private void Fail(Exception failure)
    {
        lock (_turns)
        {
            _failure ??= ExceptionDispatchInfo.Capture(failure);
            Monitor.PulseAll(_turns);
        }
    }
}
