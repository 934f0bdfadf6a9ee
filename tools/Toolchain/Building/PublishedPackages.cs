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

    /// <summary>Builds the image that users flash, and leaves it where they find it.</summary>
    /// <returns>Its path, or null if a package could not be restored.</returns>
    public static string? BuildImage(bool i2s, bool consoleOnUsb)
    {
        string console = consoleOnUsb ? "usb" : "pins";
        string[] options = ["-property:Configuration=Release", $"-property:I2s={i2s}", $"-property:ConsolePort={console}"];
        ProcessResult result = MsBuild("firmware/image", ["-restore", .. options]);
        if (result.ExitCode == 0)
        {
            return Repository.PathOf($"firmware/image/bin/Release/NanoUpsampler{(i2s ? "-i2s" : "")}{(consoleOnUsb ? "-usb" : "")}.bin");
        }

        bool restoreFailed = result.Output.Any(line => line.Contains("error NU1", StringComparison.Ordinal));
        return restoreFailed ? null : throw new CheckFailedException("The image does not build:", result.Output);
    }

    public static ProcessResult MsBuild(string project, params string[] arguments) => ChildProcess.Run(
        "dotnet",
        ["msbuild", Repository.PathOf(project), "-nologo", "-verbosity:quiet", "-nodeReuse:false", .. arguments],
        TimeSpan.FromMinutes(10));

    // MSBuild splits a value at a comma or a semicolon, and reads a percent sign as an escape.
    private static string Property(string name, string path) =>
        $"-property:{name}={path.Replace("%", "%25").Replace(";", "%3B").Replace(",", "%2C")}";
}
