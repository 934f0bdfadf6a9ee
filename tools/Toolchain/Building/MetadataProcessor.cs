using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>Runs nanoFramework's converter from a .NET assembly to a .pe file.</summary>
internal static class MetadataProcessor
{
    /// <returns>The path of the .pe file, beside the assembly.</returns>
    public static string Convert(string processor, string assemblyPath, IEnumerable<NanoAssembly> references)
    {
        string pePath = Path.ChangeExtension(assemblyPath, ".pe");
        string[] hints =
        [
            .. references.SelectMany(reference => reference.Deployment).DistinctBy(reference => reference.Name)
                .SelectMany(reference => new[] { "-loadhints", reference.Name, reference.ManagedPath }),
        ];
        ProcessResult result = ChildProcess.Run(processor, [.. hints, "-parse", assemblyPath, "-compile", pePath, "false"], TimeSpan.FromMinutes(2));

        // After some faults it only complains on standard error, and still exits with 0.
        return result.ExitCode == 0 && result.Error.Count == 0 && File.Exists(pePath)
            ? pePath
            : throw new CheckFailedException($"The metadata processor did not convert {Path.GetFileName(assemblyPath)} ({result.Ending}).", result.Error);
    }
}
