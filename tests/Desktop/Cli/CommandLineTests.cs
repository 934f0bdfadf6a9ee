namespace NanoUpsampler.Tests.Cli;

[TestClass]
public sealed class CommandLineTests
{
    [TestMethod]
    public void VersionIsThreeNumbers() => Assert.MatchesRegex(@"^\d+\.\d+\.\d+\s*$", Tool.Run("--version").Succeeded().Out);

    [TestMethod]
    public void NoArgumentsPrintsHelpWithExamples() => Assert.Contains("Examples:", Tool.Run().Succeeded().Out);
}
