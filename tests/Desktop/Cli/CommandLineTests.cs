using NanoUpsampler.Cli;

namespace NanoUpsampler.Tests.Cli;

[TestClass]
public sealed class CommandLineTests
{
    [TestMethod]
    public void VersionIsThreeNumbers() => Assert.MatchesRegex(@"^\d+\.\d+\.\d+\s*$", Tool.Run("--version").Succeeded().Out);

    [TestMethod]
    public void AnOptionBeforeItsCommandIsToldWhereToGo() => Tool.Run("--json", "run").Refused("after 'run'");

    [TestMethod]
    public void AStandardErrorThatCannotBeWrittenLeavesTheExitStatusAlone()
    {
        using var full = new StreamWriter(new FullStream()) { AutoFlush = true };
        using var errors = new ErrorWriter(full);

        Assert.AreEqual(
            ExitCode.BadInput, CommandLine.Run(["run", "--factor", "0"], new Terminal(TextReader.Null, TextWriter.Null, errors)));
    }

    [TestMethod]
    public void NoArgumentsPrintsHelpWithExamples() => Assert.Contains("Examples:", Tool.Run().Succeeded().Out);

    private sealed class FullStream : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device");
    }
}
