namespace NanoUpsampler.Link;

/// <summary>The board cannot be reached or understood. The message is for the user.</summary>
internal class LinkException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>A line got no reply, or one that makes no sense, as a garbled byte can cause. The board may well be there still.</summary>
internal sealed class GarbledException(string message) : LinkException(message)
{
    /// <summary>It has been tried often enough.</summary>
    public bool IsFinal { get; init; }
}
