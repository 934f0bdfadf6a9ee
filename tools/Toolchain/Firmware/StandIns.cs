using Mono.Cecil;
using NanoUpsampler.Toolchain.Building;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>Holds the stand-in drivers to the real libraries.</summary>
internal static class StandIns
{
    /// <exception cref="CheckFailedException">The drivers have a member that no library has.</exception>
    public static void Require(NanoAssembly drivers, IEnumerable<NanoAssembly> libraries)
    {
        string[] strays = [.. Strays(drivers.ManagedPath, libraries.Select(library => library.ManagedPath).Distinct())];
        if (strays.Length > 0)
        {
            throw new CheckFailedException("The stand-in drivers have members that the real libraries lack:", strays);
        }
    }

    /// <returns>The public members and constants of the drivers that no library has.</returns>
    public static IEnumerable<string> Strays(string driversPath, IEnumerable<string> libraryPaths) =>
        Members(driversPath)
            .Where(member => !member.Contains("NanoUpsampler.", StringComparison.Ordinal))
            .Except(libraryPaths.SelectMany(Members));

    private static string[] Members(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        return
        [
            .. module.Types.Where(type => !type.Name.StartsWith('<')).SelectMany(type =>
                type.Methods.Where(method => method.IsPublic).Select(method => $"{(method.IsStatic ? "static " : "")}{method.FullName}")
                    .Concat(type.Fields.Where(field => field.HasConstant).Where(field => field.IsPublic)
                        .Select(field => $"{field.FullName} = {field.Constant}"))),
        ];
    }
}
