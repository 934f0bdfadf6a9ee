using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>What a conversion did.</summary>
/// <param name="Channels">The names of the channels that were written.</param>
/// <param name="InputFrames">Samples read from each.</param>
/// <param name="OutputFrames">Samples written to each.</param>
/// <param name="OutputRateHz">The exact rate, which a WAV's header may round.</param>
/// <param name="Clipped">Saturated outputs, over all channels.</param>
/// <param name="OverRange">Inputs beyond full scale, over all channels.</param>
/// <param name="InputWasRounded">Whether the input held more than 16 bits.</param>
/// <param name="Volts">For an input in volts, what an output sample stands for.</param>
internal sealed record ConversionResult(
    IReadOnlyList<string> Channels, long InputFrames, long OutputFrames, double OutputRateHz, long Clipped, long OverRange,
    bool InputWasRounded, VoltScale? Volts);

/// <summary>Follows a conversion. Its methods may throw to stop it.</summary>
internal interface IConversionObserver
{
    /// <summary>Stops a long stretch of reading, during which nothing else is called.</summary>
    CancellationToken Cancellation { get; }

    /// <summary>Starts a pass over so many frames.</summary>
    void Begin(string pass, long frames);

    void Advance(long frames);

    void Warn(string message);
}
