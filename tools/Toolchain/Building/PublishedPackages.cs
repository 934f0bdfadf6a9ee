using NanoUpsampler.Link.Flashing;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>The work that needs nanoFramework's published packages, which the SDK restores and runs.</summary>
internal static class PublishedPackages
{
    private const string Project = "tools/NanoPackages";

    /// <summary>Restores them, and puts every library's .dll and .pe in one folder.</summary>
    public static void CopyLibraries(string folder)
    {
        ProcessResult result = MsBuild(Project, "-restore", "-target:CopyLibraries", Property("Folder", folder));
        if (result.ExitCode != 0)
        {
            throw new CheckFailedException("nanoFramework's packages could not be restored:", result.Output);
        }
    }

    /// <summary>Writes the .pe beside the assembly. The packages must have been restored.</summary>
    public static ProcessResult Convert(string assemblyPath, IEnumerable<string> referencePaths)
    {
        string stem = Path.ChangeExtension(assemblyPath, null);
        File.WriteAllLines(stem + ".references", referencePaths);
        return MsBuild(Project, "-target:Convert", Property("Stem", stem));
    }

    /// <summary>Builds an image with the flash command's own arguments, and leaves it where users find it.</summary>
    /// <returns>Its path, or null if a package could not be restored.</returns>
    public static string? BuildImage(bool i2s, bool consoleOnUsb)
    {
        var build = new ImageBuild(Repository.PathOf("firmware/image"), i2s, consoleOnUsb);
        ProcessResult result = Dotnet(build.Arguments);
        if (result.ExitCode == 0)
        {
            return build.ImagePath;
        }

        bool restoreFailed = result.Output.Any(line => line.Contains("error NU1", StringComparison.Ordinal));
        return restoreFailed ? null : throw new CheckFailedException("The image does not build:", result.Output);
    }

    public static ProcessResult MsBuild(string project, params string[] arguments) =>
        Dotnet(["msbuild", Repository.PathOf(project), .. arguments]);

    private static ProcessResult Dotnet(IEnumerable<string> arguments) =>
        ChildProcess.Run("dotnet", [.. arguments, "-nologo", "-verbosity:quiet", "-nodeReuse:false"], TimeSpan.FromMinutes(10));

    // MSBuild splits a value at a comma or a semicolon, and reads a percent sign as an escape.
    private static string Property(string name, string path) =>
        $"-property:{name}={path.Replace("%", "%25").Replace(";", "%3B").Replace(",", "%2C")}";
}
