namespace NanoUpsampler.Toolchain;

/// <summary>A setting is missing, or does not point to what it should.</summary>
internal sealed class SettingsException(string message) : Exception(message);

/// <summary>Where nanoFramework's runtime is, and its converter and libraries unless they come from the published packages.</summary>
internal sealed record NanoSettings(string NanoClr, string? MetadataProcessor = null, string? Libraries = null)
{
    private static readonly string[] Names = ["NANOCLR", "NANO_MDP", "NANO_LIBS"];

    /// <summary>A 32-bit nanoCLR, whose objects have the board's sizes, and whose heap has NANOCLR_HEAP bytes.</summary>
    public string? SmallNanoClr { get; init; }

    /// <returns>Null if none of the three is set.</returns>
    public static NanoSettings? Read(Func<string, string?> environment)
    {
        string[] unset = [.. Names.Where(name => string.IsNullOrWhiteSpace(environment(name)))];
        if (unset.Length == Names.Length)
        {
            return null;
        }

        if (unset is not ([] or ["NANO_MDP", "NANO_LIBS"]))
        {
            throw new SettingsException(
                $"not set: {string.Join(", ", unset)}. Set NANOCLR alone, or all of {string.Join(", ", Names)}, or none to skip.");
        }

        var settings = new NanoSettings(Checked("NANOCLR", CanRun, "the nanoCLR executable"))
        {
            SmallNanoClr = string.IsNullOrWhiteSpace(environment("NANOCLR_32")) ? null : Checked("NANOCLR_32", CanRun, "a 32-bit nanoCLR"),
        };
        return unset.Length > 0 ? settings : settings with
        {
            MetadataProcessor = Checked("NANO_MDP", CanRun, "the metadata processor's executable or .dll"),
            Libraries = Checked("NANO_LIBS", HoldsCoreLibrary, "a folder of libraries that holds mscorlib.dll and mscorlib.pe"),
        };

        string Checked(string name, Func<string, bool> isRight, string expected)
        {
            string path = Path.GetFullPath(environment(name)!);
            return isRight(path) ? path : throw new SettingsException($"{name} is '{path}', but must be {expected}.");
        }
    }

    private static bool CanRun(string path) => File.Exists(path)
        && (OperatingSystem.IsWindows() || path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
            || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute));

    private static bool HoldsCoreLibrary(string folder) =>
        File.Exists(Path.Combine(folder, "mscorlib.dll")) && File.Exists(Path.Combine(folder, "mscorlib.pe"));
}
