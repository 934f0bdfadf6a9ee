namespace NanoUpsampler.Files;

/// <summary>Bad usage or input. The message is for the user: it names the cause and what is allowed.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
