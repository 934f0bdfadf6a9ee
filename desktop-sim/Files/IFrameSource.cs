namespace NanoUpsampler.Files;

/// <summary>A run of frames, each with one value for every channel.</summary>
internal interface IFrameSource
{
    Contents Contents { get; }

    /// <summary>Fills <paramref name="interleaved"/> with whole frames as far as they go, and returns their count.</summary>
    /// <param name="interleaved">Receives the frames.</param>
    /// <param name="seconds">Empty, or for a source with uneven times, receives each frame's time since the first.</param>
    int Read(Span<double> interleaved, Span<double> seconds);

    void Rewind();
}
