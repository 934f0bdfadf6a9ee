using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace NanoUpsampler.Panel.Serving;

/// <summary>Loads ASP.NET Core on demand, from beside the runtime, so that no other command needs it.</summary>
internal static class AspNetRuntime
{
    /// <summary>Call it before any method that names a type of ASP.NET Core is compiled.</summary>
    /// <exception cref="RefusedException">It is not installed.</exception>
    public static void Attach()
    {
        string folder = Find(RuntimeEnvironment.GetRuntimeDirectory(), Environment.Version.Major);
        AssemblyLoadContext.Default.Resolving += (context, assembly) =>
        {
            string path = Path.Combine(folder, $"{assembly.Name}.dll");
            return File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        };
    }

    /// <summary>The folder of the latest patch, which is the one that the host would choose.</summary>
    public static string Find(string runtimeFolder, int majorVersion)
    {
        string versions = Path.GetFullPath(Path.Combine(runtimeFolder, "..", "..", "Microsoft.AspNetCore.App"));
        string[] patches = Directory.Exists(versions) ? Directory.GetDirectories(versions, $"{majorVersion}.*") : [];
        return patches.MaxBy(VersionOf) ?? throw new RefusedException(
            $"The panel needs the ASP.NET Core {majorVersion} runtime, which is not in {versions}. It comes with the .NET SDK.");
    }

    // A preview has none, and so comes last.
    private static Version? VersionOf(string folder) => Version.TryParse(Path.GetFileName(folder), out Version? version) ? version : null;
}
