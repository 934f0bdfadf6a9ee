using System.Reflection;
using System.Text.Json;
using NanoUpsampler.Analysis;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.KernelFiles;

[TestClass]
public sealed class TableCommandTests
{
    private const string AwkwardName = "a\"b\\ */ ??/ {0} µ\u2028";

    [TestMethod]
    public void JsonHasTheImpulseOneAndAHalfDelay()
    {
        JsonElement table = Tool.Run("table", "HOLD", "--factor", "4", "--json").Succeeded().Json;

        int one = table.GetProperty("one").GetInt32();
        CollectionAssert.AreEqual(new[] { one, one, one, one }, table.GetProperty("impulse").Deserialize<int[]>());
        Assert.AreEqual(1.5, table.GetProperty("delay").GetDouble());
    }

    [TestMethod]
    public void TextShowsEachPhaseWithItsSum() =>
        Assert.MatchesRegex(@"\n0 +10485760 +10485760 +1\.25", Tool.Run("table", "min-norm", "--factor", "2").Succeeded().Out);

    [TestMethod]
    [DataRow("spline", "Choose hold, linear")]
    [DataRow("", "Choose hold, linear")]
    [DataRow("missing.json", "no such file")]
    [DataRow(".", "folder")]
    [DataRow("halfband", "power of two")]
    [DataRow("min-norm --compensate", "only hold, linear and cic2 to cic5")]
    [DataRow("lagrange4+comp", "only hold, linear and cic2 to cic5")]
    [DataRow("linear --fold-hold", "list of FIR coefficients")]
    [DataRow("linear --format rust", "text, c, cs or json")]
    [DataRow("linear --format c --json", "Leave one out")]
    public void WhatCannotWorkIsRefused(string arguments, string reason) => Tool.Run(["table", .. arguments.Split(' ')]).Refused(reason);

    [TestMethod]
    [DataRow("cic3")]
    [DataRow("CIC3+Comp")]
    public void CompensateIsTheSuffix(string name) =>
        Assert.AreEqual(Tool.Run("table", "cic3+comp").Out, Tool.Run("table", name, "--compensate").Succeeded().Out);

    [TestMethod]
    public void TheCSharpCompilesForTheBoardAndGivesTheSameTable()
    {
        int[] impulse = Kernels.Build("cic3+comp", 4).Impulse();
        using var folder = new TempFolder();
        string kernelFile = folder.Write("k.json", KernelFile.Write(new KernelTable(AwkwardName, 4, impulse, 25)));
        Tool.Run("table", kernelFile, "-o", folder.PathOf("UserKernel.cs")).Succeeded();
        var user = SourceSet.FromText("User", File.ReadAllText(folder.PathOf("UserKernel.cs")));
        var shared = Repository.Find(Repository.PathOf("shared"), "*.cs").Select(SourceFile.Read);

        _ = NanoCompiler.CompileAndScan(user with { Files = [.. user.Files, .. shared] }, [NanoCompiler.CoreLibrary]);
        Assembly[] references = [typeof(object).Assembly, Assembly.Load("System.Runtime"), typeof(KernelTable).Assembly];
        byte[] forDesktop = NanoCompiler.Compile(user, [.. references.Select(assembly => assembly.Location)]).Image;
        MethodInfo build = Assembly.Load(forDesktop).GetType("NanoUpsampler.Firmware.UserKernel")!.GetMethod("Build")!;
        var built = (KernelTable)build.Invoke(null, null)!;

        Assert.AreEqual((AwkwardName, 4, 25), (built.Name, built.Factor, built.DelayHalves));
        CollectionAssert.AreEqual(impulse, built.Impulse());
    }

    [TestMethod]
    public void TheCHoldsTheWeightsAndAnEscapedName()
    {
        string source = TableText.C(new KernelTable(AwkwardName, 2, [-3, 5, 7], 2));

        Assert.Contains("""#define KERNEL_NAME "a\042b\134 */ \077\077/ {0} \302\265\342\200\250" """.TrimEnd(), source);
        Assert.Contains("{\n    -3, 5, 7,\n};", source);
    }

    [TestMethod]
    public void KernelsListsEveryNameWithItsTapsAndDelayAtTheFactor()
    {
        var listed = Tool.Run("kernels", "--factor", "6", "--json").Succeeded().Json.GetProperty("kernels").EnumerateArray()
            .ToDictionary(
                entry => entry.GetProperty("kernel").GetString()!, entry => $"{entry.GetProperty("taps")} {entry.GetProperty("delay")}");

        CollectionAssert.AreEquivalent(Kernels.Names(), listed.Keys);
        Assert.AreEqual(("1 2.5", "4 11", " "), (listed["hold"], listed["lagrange4"], listed["halfband"]));
        Assert.MatchesRegex("min-norm +2 +4 .*worse than linear", Tool.Run("kernels").Succeeded().Out);
    }
}
