using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Tests.Toolchain;

[TestClass]
public sealed class LauncherTests
{
    private const string Plain = "Test passed,N.Tests.Plain.0,120";
    private const string FirstRow = "Test passed,N.Tests.Rows.0,80";
    private const string SecondRow = "Test passed,N.Tests.Rows.1,75";

    private static readonly Dictionary<string, int> Declared = new() { ["N.Tests.Plain"] = 1, ["N.Tests.Rows"] = 2 };

    [TestMethod]
    public void PassesWhenEveryDeclaredTestPassed()
    {
        var report = LauncherReport.Judge(["chatter", Plain, "unfinished line" + FirstRow, SecondRow], Declared);

        Assert.AreEqual((3, 3), (report.Passed, report.Declared));
        Assert.IsEmpty(report.Faults);
    }

    [TestMethod]
    [DataRow("Test failed,N.Tests.Rows.1,Expected:<1.5,2>. Actual:<3>.")]
    [DataRow("Test skipped,N.Tests.Rows.1,no board")]
    public void FailsOnATestThatDidNotPass(string line)
    {
        var report = LauncherReport.Judge([Plain, FirstRow, line], Declared);

        Assert.AreEqual(2, report.Passed);
        Assert.AreEqual(line, report.Faults.Single());
    }

    [TestMethod]
    [DataRow("N.Tests.Rows ran 1 of 2 times", Plain, FirstRow)]
    [DataRow("N.Tests.Plain ran 0 of 1 times", FirstRow, SecondRow, SecondRow)]
    [DataRow("N.Tests.Other ran 1 of 0 times", Plain, FirstRow, SecondRow, "Test passed,N.Tests.Other.0,1")]
    [DataRow("N.Tests.Plain ran 0 of 1 times", "the launcher ran nothing")]
    public void FailsOnAWrongCount(string fault, params string[] lines) =>
        Assert.Contains(fault, LauncherReport.Judge(lines, Declared).Faults);

    [TestMethod]
    public void FailsOnAnAssemblyWithoutTests() => Assert.HasCount(1, LauncherReport.Judge([], new Dictionary<string, int>()).Faults);

    [TestMethod]
    public void CountsMethodsAndRowsEvenWhereTheLauncherWouldMissThem()
    {
        using var folder = new TempFolder();
        var sources = SourceSet.FromText("NFUnitTest", """
            using System;
            class TestMethodAttribute : Attribute { }
            [AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
            class DataRowAttribute : Attribute { public DataRowAttribute(params object[] values) { } }
            namespace N
            {
                class Tests
                {
                    [TestMethod] public void Plain() { }
                    [TestMethod, DataRow(1), DataRow(2)] public void Rows(int x) { }
                    [DataRow(1), DataRow(2), DataRow(3)] void PrivateRows(int x) { }
                    public void Helper() { }
                }
            }
            """);

        IReadOnlyDictionary<string, int> declared =
            DeclaredTests.In(NanoCompiler.Compile(sources, [NanoCompiler.CoreLibrary]).SaveIn(folder.Root));

        Assert.AreEqual("[N.Tests.Plain, 1] [N.Tests.Rows, 2] [N.Tests.PrivateRows, 3]", string.Join(' ', declared));
    }

    [TestMethod]
    public void ProgramOutputLiesBetweenReadyAndTheLastDone() =>
        CollectionAssert.AreEqual(
            new[] { "42", "Done." },
            NanoClr.ProgramOutput(new ProcessResult(0, ["Loaded: app.pe", "Ready.", "42", "Done.", "Done.", "Exiting."], [])).ToArray());

    [TestMethod]
    [DataRow("did not load the program (exit code 0)", 0, "Link failure", "Done.")]
    [DataRow("did not finish the program (exit code 139)", 139, "Ready.", "42")]
    [DataRow("did not finish the program (exit code 0)", 0, "Ready.", "42")]
    [DataRow("stopped at its time limit", null, "Ready.", "42")]
    public void ARunThatEndsBadlyFailsWithItsLastLines(string cause, int? exitCode, params string[] lines)
    {
        var result = new ProcessResult(exitCode, lines, []);
        string message = Assert.ThrowsExactly<CheckFailedException>(() => NanoClr.ProgramOutput(result)).Message;

        Assert.Contains(cause, message);
        Assert.EndsWith(lines[^1], message);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void AProgramIsStoppedAtItsTimeLimit() =>
        Assert.IsNull(ChildProcess.Run("sleep", ["600"], TimeSpan.FromMilliseconds(50)).ExitCode);
}
