namespace NanoUpsampler.Link;

/// <summary>The board cannot be reached or understood. The message is for the user.</summary>
internal sealed class LinkException(string message, Exception? cause = null) : IOException(message, cause);
