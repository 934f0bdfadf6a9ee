namespace NanoUpsampler.Toolchain;

/// <summary>The code under check did not compile, convert, run or agree.</summary>
internal sealed class CheckFailedException(string summary, params IEnumerable<string> details)
    : Exception(string.Join(Environment.NewLine + "  ", details.Prepend(summary)));
