using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Platform;

[TestClass]
public sealed class LayoutTests
{
    private static readonly LayoutChecks Checks = new(Repository.Root);

    [TestMethod]
    public void EachProjectListsTheFilesOnDisk() => AssertNone(Checks.FileListFaults());

    [TestMethod]
    public void ReferencesAgreeWithPackagesConfigAndThePackagesDependencies() => AssertNone(Checks.PackageFaults());

    [TestMethod]
    public void TheLibrarysPackageDependsOnWhatItWasBuiltWith() => AssertNone(Checks.NuspecFaults());

    [TestMethod]
    public void TheSolutionHoldsEveryProject() => AssertNone(Checks.SolutionFaults());

    [TestMethod]
    public void SharedCodeIsTheSameOnBothRuntimes() => AssertNone(Checks.ConditionalCodeInShared());

    private static void AssertNone(IEnumerable<string> faults)
    {
        string[] found = [.. faults];
        Assert.IsEmpty(found, string.Join(Environment.NewLine, found.Prepend("")));
    }
}
