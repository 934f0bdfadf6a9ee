using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>Runs nanoFramework's converter from a .NET assembly to a .pe file.</summary>
internal static class MetadataProcessor
{
    /// <param name="consoleProgram">The converter as a program, or null for the build task in its published package.</param>
    /// <param name="assemblyPath">The .dll to convert.</param>
    /// <param name="references">What it was compiled against.</param>
    /// <returns>The path of the .pe file, beside the assembly.</returns>
    public static string Convert(string? consoleProgram, string assemblyPath, IEnumerable<NanoAssembly> references)
    {
        string pePath = Path.ChangeExtension(assemblyPath, ".pe");
        NanoAssembly[] loaded = [.. references.SelectMany(reference => reference.Deployment).DistinctBy(reference => reference.Name)];
        string[] hints = [.. loaded.SelectMany(reference => new[] { "-loadhints", reference.Name, reference.ManagedPath })];
        ProcessResult result = consoleProgram is null
            ? PublishedPackages.Convert(assemblyPath, loaded.Select(reference => reference.ManagedPath))
            : ChildProcess.Run(consoleProgram, [.. hints, "-parse", assemblyPath, "-compile", pePath, "false"], TimeSpan.FromMinutes(2));

        // After some faults it only complains on standard error, and still exits with 0.
        if (result.ExitCode != 0 || result.Error.Count > 0 || !File.Exists(pePath))
        {
            string summary = $"The metadata processor did not convert {Path.GetFileName(assemblyPath)} ({result.Ending}).";
            throw new CheckFailedException(summary, [.. result.Error, .. result.Output]);
        }

        return pePath;
    }
}
