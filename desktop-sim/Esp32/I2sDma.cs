namespace NanoUpsampler.Esp32;

/// <summary>
/// The I2S driver's ring of DMA buffers, which plays from the moment it is opened. A buffer that has played is cleared and queued
/// as free; with nobody taking them, the oldest drops off the queue. A writer with no free buffer waits for one.
/// </summary>
internal sealed class I2sDma
{
    public const int BufferFrames = 256;

    private readonly Chip _chip;
    private readonly long _openedAt;
    private readonly Frame[][] _buffers;
    private readonly Queue<Frame[]> _free = new();
    private Frame[] _filling = [];
    private int _filled;
    private long _played;
    private long _playingEndsAt;
    private bool _signalBegan;

    public I2sDma(Chip chip, int frameRateHz, int buffers)
    {
        _chip = chip;
        Divider = I2sDivider.For(frameRateHz);
        _buffers = [.. Enumerable.Range(0, buffers).Select(_ => new Frame[BufferFrames])];
        _openedAt = chip.Clock.Now;
        _playingEndsAt = StartOf(1);
    }

    private enum Source : byte
    {
        Nobody,
        Pause,
        Loop,
    }

    public I2sDivider Divider { get; }

    /// <summary>Frames that played as zeros because nobody had written them, since the signal began.</summary>
    public long UnderrunFrames { get; private set; }

    /// <summary>Waits for a free buffer while the firmware's loop was running.</summary>
    public long BlockedWrites { get; private set; }

    /// <summary>Takes stereo frames of 16 bits. The bench sees the left channel.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        CatchUp();
        Source source = _chip.IsRunning ? Source.Loop : Source.Pause;
        for (; bytes.Length >= 4; bytes = bytes[4..])
        {
            if (_filled == _filling.Length)
            {
                TakeFreeBuffer();
            }

            _filling[_filled++] = new Frame((short)(bytes[0] | (bytes[1] << 8)), source);
        }
    }

    private void TakeFreeBuffer()
    {
        if (_free.Count == 0)
        {
            BlockedWrites += _chip.IsRunning ? 1 : 0;
            _chip.Clock.Wait(_playingEndsAt - _chip.Clock.Now);
            CatchUp();
        }

        (_filling, _filled) = (_free.Dequeue(), 0);
    }

    private void CatchUp()
    {
        while (_playingEndsAt <= _chip.Clock.Now)
        {
            Frame[] finished = _buffers[_played++ % _buffers.Length];
            Array.Clear(finished);
            if (_free.Count == _buffers.Length - 1)
            {
                _free.Dequeue();
            }

            _free.Enqueue(finished);
            long startsAt = _playingEndsAt;
            _playingEndsAt = StartOf(_played + 1);
            Play(_buffers[_played % _buffers.Length], startsAt);
        }
    }

    // A buffer is read whole as it starts, so a frame that is written any later counts as lost.
    private void Play(Frame[] buffer, long startsAt)
    {
        for (int index = 0; index < BufferFrames; index++)
        {
            _signalBegan |= buffer[index].Source == Source.Loop;
            if (_signalBegan)
            {
                UnderrunFrames += buffer[index].Source == Source.Nobody ? 1 : 0;
                _chip.PlayI2sFrame(buffer[index].Left, startsAt + ((_playingEndsAt - startsAt) * index / BufferFrames));
            }
        }
    }

    private long StartOf(long buffer) => _openedAt + Divider.NanosecondsFor(buffer * BufferFrames);

    private readonly record struct Frame(short Left, Source Source);
}
