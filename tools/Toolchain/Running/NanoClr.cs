using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Toolchain.Running;

/// <summary>Where the application is among its libraries. Static constructors run in the order in which assemblies load.</summary>
internal enum LoadOrder
{
    /// <summary>As in an image.</summary>
    ApplicationLast,

    /// <summary>As Visual Studio deploys.</summary>
    ApplicationFirst,
}

/// <summary>Runs nanoFramework's interpreter: the published nanoclr tool, or a host that takes only .pe files.</summary>
internal sealed class NanoClr(string program)
{
    private const int LinesShownOnFailure = 15;

    private readonly Lazy<string[]> _verb = new(() => IsPublishedTool(program) ? ["run", "--assemblies"] : []);

    /// <summary>Saves the assemblies in an empty folder, under names that give the load order.</summary>
    /// <remarks>One host loads them as they are listed, one by their paths, and one by their names alone.</remarks>
    public static string[] Stage(IReadOnlyList<PeFile> librariesThenApplication, LoadOrder order, string folder)
    {
        IEnumerable<PeFile> ordered = order == LoadOrder.ApplicationLast
            ? librariesThenApplication
            : librariesThenApplication.SkipLast(1).Prepend(librariesThenApplication[^1]);
        var paths = new List<string>();
        foreach (PeFile assembly in ordered)
        {
            paths.Add(Path.Combine(folder, $"{paths.Count:D2}.pe"));
            File.WriteAllBytes(paths[^1], assembly.Bytes);
        }

        return [.. paths];
    }

    /// <returns>The lines that the program printed, without the empty ones.</returns>
    public IReadOnlyList<string> Run(IEnumerable<string> pePaths, TimeSpan timeout, params (string Name, string Value)[] environment) =>
        ProgramOutput(ChildProcess.Run(program, [.. _verb.Value, .. pePaths], timeout, environment));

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
            IEnumerable<string> last = lines.Concat(result.Error).TakeLast(LinesShownOnFailure);
            throw new CheckFailedException($"nanoCLR {what} ({result.Ending}). Its last lines:", last);
        }

        return lines[(ready + 1)..done];
    }

    private static bool IsPublishedTool(string program) =>
        ChildProcess.Run(program, ["--version"], TimeSpan.FromMinutes(1)).Output
            .Any(line => line.Contains("nanoCLR CLI", StringComparison.Ordinal));
}
