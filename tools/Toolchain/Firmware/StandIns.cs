using Mono.Cecil;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>Holds the scripted drivers to the real libraries.</summary>
internal static class StandIns
{
    /// <returns>The public members and constants of the drivers that no library has.</returns>
    public static IEnumerable<string> Strays(string driversPath, IEnumerable<string> libraryPaths) =>
        Members(driversPath).Where(member => !member.Contains("NanoUpsampler.", StringComparison.Ordinal)).Except(libraryPaths.SelectMany(Members));

    private static string[] Members(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        return
        [
            .. module.Types.Where(type => type.IsPublic).SelectMany(type =>
                type.Methods.Where(method => method.IsPublic).Select(method => $"{(method.IsStatic ? "static " : "")}{method.FullName}")
                    .Concat(type.Fields.Where(field => field.HasConstant).Where(field => field.IsPublic).Select(field => $"{field.FullName} = {field.Constant}"))),
        ];
    }
}
