using System.Text.Json;
using System.Xml.Linq;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Tests.Platform;

/// <summary>Holds the plain SDK's build to the .nfproj files. MSBuild only evaluates the project, which needs no package.</summary>
[TestClass]
public sealed class ImageProjectTests
{
    [TestMethod]
    [DataRow("firmware/Firmware.nfproj", "firmware/image", false)]
    [DataRow("firmware/i2s/Firmware.I2s.nfproj", "firmware/image", true)]
    [DataRow("firmware/Scpi/Scpi.nfproj", "firmware/Scpi/image", true)]
    [DataRow("library/NanoUpsampler.nfproj", "library/package", true)]
    [DataRow("library/Sample/Sample.nfproj", "library/Sample/image", false)]
    public void TheImageHasTheSourcesAndPackagesOfItsProject(string path, string twin, bool i2s)
    {
        var project = NanoProject.Load(Repository.PathOf(path));
        IEnumerable<string> packages = XDocument.Load(Path.Combine(project.Folder, "packages.config")).Descendants("package")
            .Select(package => $"{package.Attribute("id")!.Value.ToLowerInvariant()} [{package.Attribute("version")!.Value}]");

        JsonElement image = Evaluate(twin, $"-property:I2s={i2s}");

        Assert.AreEqual(project.AssemblyName, image.GetProperty("Properties").GetProperty("AssemblyName").GetString());
        AssertSame(project.Sources, Items(image, "Compile", "FullPath"));
        AssertSame(packages, Items(image, "NanoLibrary", "Identity", "Version"));
        AssertSame(project.References.Select(reference => reference.Name), Items(image, "Reference", "Filename"));
        AssertSame(
            project.Projects.Select(used => used.Folder),
            Items(image, "ProjectReference", "FullPath").Select(used => Path.GetDirectoryName(Path.GetDirectoryName(used))!));
    }

    [TestMethod]
    public void TheToolchainGetsEveryKnownPackageAndEachAfterThoseThatItUses()
    {
        string[] listed = Items(Evaluate("tools/NanoPackages"), "NanoLibrary", "Identity", "Release");

        int PlaceOf(string id) => Array.IndexOf(listed, $"{id.ToLowerInvariant()} {KnownPackages.ById[id].Version}");
        Assert.AreEqual(0, PlaceOf(KnownPackages.CoreLibrary));
        AssertSame(Enumerable.Range(0, listed.Length), KnownPackages.ById.Keys.Select(PlaceOf));
        foreach (KnownPackage package in KnownPackages.ById.Values)
        {
            Assert.IsTrue(package.Dependencies.All(used => PlaceOf(used) < PlaceOf(package.Id)), package.Id);
        }
    }

    private static JsonElement Evaluate(string project, params string[] options)
    {
        string[] queries = ["-getProperty:AssemblyName", "-getItem:Compile,Reference,ProjectReference,NanoLibrary"];
        ProcessResult result = PublishedPackages.MsBuild(project, [.. queries, .. options]);
        Assert.AreEqual(0, result.ExitCode, string.Join('\n', result.Error));
        return JsonElement.Parse(string.Join('\n', result.Output));
    }

    private static string[] Items(JsonElement evaluated, string type, params string[] metadata) =>
    [
        .. evaluated.GetProperty("Items").GetProperty(type).EnumerateArray()
            .Select(item => string.Join(' ', metadata.Select(name => item.GetProperty(name).GetString()))),
    ];

    private static void AssertSame<T>(IEnumerable<T> expected, IEnumerable<T> actual) =>
        Assert.AreEqual(string.Join('\n', expected.Order()), string.Join('\n', actual.Order()));
}
