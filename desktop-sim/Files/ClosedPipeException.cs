namespace NanoUpsampler.Files;

/// <summary>Whoever read the output has stopped, as <c>head</c> does. That is no error: the program should end quietly.</summary>
public sealed class ClosedPipeException(Exception cause) : Exception("The pipe was closed.", cause);
