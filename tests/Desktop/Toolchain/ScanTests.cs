using NanoUpsampler.ScanExamples;
using NanoUpsampler.Toolchain;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Scan;
using NanoUpsampler.Toolchain.Steps;

namespace NanoUpsampler.Tests.Toolchain;

[TestClass]
public sealed class ScanTests
{
    private const string SerialPort = """
        namespace System.IO.Ports
        {
            public class SerialPort
            {
                public int BytesToRead => 0;
                public int BaudRate => 0;
                public int Read(byte[] buffer, int offset, int count) => 0;
            }
        }
        """;

    private static readonly string[] CoreLibrary = [NanoCompiler.CoreLibrary];

    private static readonly Lazy<IReadOnlyList<Finding>> ExampleFindings = new(() =>
        IlScan.Run(NanoCompiler.Compile(SourceSet.FromFiles("Examples", [Repository.PathOf(ScanExamplesStep.ExamplesFile)]), CoreLibrary)));

    public static IEnumerable<string> RejectedExamples => NamesIn(typeof(Rejected));

    public static IEnumerable<string> AcceptedExamples => NamesIn(typeof(Accepted));

    [TestMethod]
    [DataRow("Generics", "public class Box<T> { }")]
    [DataRow("Generics", "public interface ISource<T> { }")]
    [DataRow("Generics", "public delegate void Sink<T>();")]
    [DataRow("Generics", "public void Nothing<T>() { }")]
    [DataRow("MultiDimensionalArray", "public int[,] Table;")]
    [DataRow("MultiDimensionalArray", "public int[][,] Tables;")]
    [DataRow("MultiDimensionalArray", "public void Take(ref int[,] table) { }")]
    [DataRow("MultiDimensionalArray", "public object Make() => new int[2, 3];")]
    [DataRow("Pointer", "public unsafe void Clear(byte[] bytes) { fixed (byte* p = bytes) { *p = 0; } }")]
    [DataRow("Pointer", "public unsafe int Scratch() { int* p = stackalloc int[4]; return p[1]; }")]
    [DataRow("Pointer", "public unsafe int Poke(int x) { *(byte*)&x = 1; return x; }")]
    [DataRow("Pointer", "public unsafe int* Address;")]
    [DataRow("CheckedArithmetic", "public int Add(int a, int b) => checked(a + b);")]
    [DataRow("CheckedArithmetic", "public long Times(long a, long b) => checked(a * b);")]
    [DataRow("CheckedArithmetic", "public byte Narrow(int a) => checked((byte)a);")]
    [DataRow("EnumAsText", "public string Name(Mode mode) => mode.ToString();")]
    [DataRow("EnumAsText", "public string Name(Mode mode) => \"mode \" + mode;")]
    [DataRow("EnumAsText", "public string Name(Mode mode) => $\"mode {mode}\";")]
    [DataRow("EnumAsText", "public string Name(Mode mode, bool known) => $\"{(known ? (object)mode : 1)}\";")]
    [DataRow("EnumAsText", "public string Name(System.DayOfWeek day) => day.ToString();")]
    [DataRow("EnumAsText", "public object Boxed(Mode mode) => mode;")]
    [DataRow("UnsignedInSignedArithmetic", "public int Spare(SerialPort port) => (port.BytesToRead - 5) >> 1;")]
    [DataRow("UnsignedInSignedArithmetic", "public long Spare(SerialPort port) => port.Read(null, 0, 1) - 5;")]
    [DataRow("UnsignedInSignedArithmetic", "public int Shift(uint parameter) => (int)parameter >> 1;")]
    [DataRow("UnsignedInSignedArithmetic", "public void Take(SerialPort port, out int count) => count = port.BytesToRead;")]
    [DataRow("UnsignedInSignedArithmetic", "public object Span(uint seconds) => System.TimeSpan.FromSeconds((int)seconds);")]
    [DataRow("StaticConstructorOrder", "public static string Text = $\"{1}\";")]
    [DataRow("StaticConstructorOrder", "public static Sample One = new(); public string Text = string.Format(\"{0}\", 1);")]
    [DataRow("StaticConstructorOrder", "public static string Text; static Sample() { Text = string.Empty; }")]
    [DataRow("StaticConstructorOrder", "public static int First = Later.Table[0]; class Later { public static int[] Table = new int[1]; }")]
    [DataRow("StaticConstructorOrder",
        "public static string Text = ((object)new Sample()).ToString(); public override string ToString() => $\"{1}\";")]
    [DataRow("StaticConstructorOrder", "public static System.Action Run = Format; static void Format() => _ = $\"{1}\";")]
    public void RejectsWithTheRightRule(string rule, string member)
    {
        Rule[] broken = [.. Scan(member).Select(finding => finding.Rule).Distinct()];

        CollectionAssert.AreEqual(new[] { Enum.Parse<Rule>(rule) }, broken, string.Join(", ", broken));
    }

    [TestMethod]
    [DataRow("public object List() => new System.Collections.ArrayList();")]
    [DataRow("public event System.EventHandler Changed; public void Raise() => Changed?.Invoke(this, null);")]
    [DataRow("public int[][] Make() => new[] { new[] { 1, 2, 3 }, new int[3] };")]
    [DataRow("public void Swap(ref int a, ref int b) { int t = a; a = b; b = t; }")]
    [DataRow("public int Add(int a, int b) => unchecked(a + b) + checked(2 + 3);")]
    [DataRow("public int At(int[] values, long index) => values[index];")]
    [DataRow("public string Number(Mode mode) => $\"{(int)mode}\" + (int)mode;")]
    [DataRow("public string Name(Mode mode) => mode switch { Mode.On => nameof(Mode.On), _ => \"off\" };")]
    [DataRow("public bool Same(Mode a, Mode b) => a == b || a.Equals(b) || a.HasFlag(b);")]
    [DataRow("public int Half(SerialPort port) => port.BytesToRead >> 1;")]
    [DataRow("public int Spare(SerialPort port) => ((5 - port.BytesToRead) >> 1) + ((port.BaudRate - 5) >> 1);")]
    [DataRow("public int Drain(SerialPort port, byte[] bytes) => port.Read(bytes, 0, port.BytesToRead);")]
    [DataRow("public int Guarded(int a) { lock (this) { try { return a >> 1; } "
        + "catch (System.Exception e) when (e.Message == null) { return 0; } } }")]
    [DataRow("public static int[] Table = { 1, 2, 3, 4 }; public static int First = Table[0]; public string Later() => $\"{First}\";")]
    [DataRow("public static Sample One = new(); public char[] Text = (\"a\" + Name()).ToCharArray(); static string Name() => \"b\";")]
    [DataRow("public static int First = Plain.Count; public class Plain { public static int Count; }")]
    public void AcceptsNearMiss(string member) => Assert.AreEqual("", string.Join("\n", Scan(member)));

    [TestMethod]
    [DynamicData(nameof(RejectedExamples))]
    public void RejectsUnsignedExample(string name) =>
        Assert.AreEqual(Rule.UnsignedInSignedArithmetic, FindingsIn($"Rejected.{name}").Single().Rule);

    [TestMethod]
    [DynamicData(nameof(AcceptedExamples))]
    public void AcceptsUnsignedExample(string name) => Assert.AreEqual("", string.Join("\n", FindingsIn($"Accepted.{name}")));

    [TestMethod]
    public void BlamesTheCallerAndNotTheMethodItCalls() =>
        Assert.AreEqual("", string.Join("\n", ExampleFindings.Value
            .Where(finding => !finding.Member.StartsWith("Rejected.", StringComparison.Ordinal))));

    [TestMethod]
    public void RejectsAnInstanceOfALibrarysGenerics()
    {
        using var folder = new TempFolder();
        string library = NanoCompiler.Compile(
            SourceSet.FromText("Library", "public class Box<T> { } public class Tools { public static void Nothing<T>() { } }"),
            CoreLibrary).SaveIn(folder.Root);
        var user = SourceSet.FromText("User",
            "public class User { public object A() => new Box<int>(); public void B() => Tools.Nothing<int>(); }");

        IReadOnlyList<Finding> findings = IlScan.Run(NanoCompiler.Compile(user, [.. CoreLibrary, library]));

        Assert.AreEqual("Generics User.A, Generics User.B",
            string.Join(", ", findings.Select(finding => $"{finding.Rule} {finding.Member}")));
    }

    [TestMethod]
    public void RejectsAStaticConstructorThatCallsALibraryAndNamesTheWayThere()
    {
        using var folder = new TempFolder();
        string library = NanoCompiler.Compile(SourceSet.FromText("Library", "public class Pin { }"), CoreLibrary).SaveIn(folder.Root);
        var user = SourceSet.FromText("User",
            "public class User { public static object Led = Open(); static object Open() => new Pin(); }");

        Finding finding = IlScan.Run(NanoCompiler.Compile(user, [.. CoreLibrary, library])).Single();

        Assert.Contains("needs User.Open > the assembly Library", finding.Message);
    }

    [TestMethod]
    [DataRow(255, 0)]
    [DataRow(256, 1)]
    public void RejectsAJumpTableWhoseLengthDoesNotFitAByte(int cases, int findings)
    {
        string arms = string.Concat(Enumerable.Range(0, cases).Select(value => $"{value} => {value * value}, "));

        Assert.HasCount(findings, Scan($"public int Square(int x) => x switch {{ {arms} _ => 0 }};"));
    }

    [TestMethod]
    public void RejectsWhatDiffersOnlyInADebugBuildAndNamesTheLine()
    {
        var sources = SourceSet.FromText("Sample",
            "public class C { public int F(int x) {\n uint kept = (uint)x;\n return (int)kept >> 1; } }");

        Assert.IsEmpty(IlScan.Run(NanoCompiler.Compile(sources, CoreLibrary)));
        Assert.Contains("Sample.cs(3): C.F: an unsigned value reaches a signed >>",
            Assert.ThrowsExactly<CheckFailedException>(() => NanoCompiler.CompileAndScan(sources, CoreLibrary)).Message);
    }

    private static IEnumerable<string> NamesIn(Type group) => ScanExamplesStep.ExamplesIn(group).Select(example => example.Name);

    private static IEnumerable<Finding> FindingsIn(string member) => ExampleFindings.Value.Where(finding => finding.Member == member);

    private static IReadOnlyList<Finding> Scan(string member)
    {
        string text = $"namespace System.IO.Ports {{ public enum Mode {{ Off, On }} public class Sample {{ {member} }} }} {SerialPort}";
        return IlScan.Run(NanoCompiler.Compile(SourceSet.FromText("Sample", text) with { AllowsUnsafe = true }, CoreLibrary));
    }
}
