using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Toolchain.Running;

/// <summary>Runs nanoFramework's interpreter.</summary>
internal static class NanoClr
{
    private const int LinesShownOnFailure = 15;

    /// <returns>The lines that the program printed, without the empty ones.</returns>
    public static IReadOnlyList<string> Run(string nanoClr, NanoAssembly assembly, TimeSpan timeout) =>
        ProgramOutput(ChildProcess.Run(nanoClr, assembly.Deployment.Select(part => part.PePath), timeout));

    /// <summary>Whether a line is part of what the runtime prints for each exception, caught or not.</summary>
    public static bool IsExceptionReport(string line) => line.TrimStart().StartsWith("++++", StringComparison.Ordinal);

    /// <summary>Takes the program's lines from between the runtime's "Ready." and "Done.".</summary>
    /// <remarks>A program that dies of an exception also ends in "Done." and exit code 0, so callers must count what it printed.</remarks>
    public static IReadOnlyList<string> ProgramOutput(ProcessResult result)
    {
        List<string> lines = [.. result.Output];
        int ready = lines.IndexOf("Ready.");
        int done = lines.LastIndexOf("Done.");
        if (result.ExitCode != 0 || ready < 0 || done < ready)
        {
            string what = ready < 0 ? "did not load the program" : "did not finish the program";
            throw new CheckFailedException($"nanoCLR {what} ({result.Ending}). Its last lines:", lines.Concat(result.Error).TakeLast(LinesShownOnFailure));
        }

        return lines[(ready + 1)..done];
    }
}
