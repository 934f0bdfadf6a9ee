using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using NanoUpsampler.Esp32;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Tests.Platform;

/// <summary>Plays library/Sample on the virtual chip, and checks its codes as docs/library.md tells users to check their own.</summary>
[TestClass]
public sealed class SampleTests
{
    private const int Inputs = 100, Factor = 5;

    private static readonly string Source = File.ReadAllText(Repository.PathOf("library/Sample/Program.cs"));
    private static readonly Lazy<Wires> Played = new(Play);

    [TestMethod]
    public void ThePageShowsTheWholeProgram() =>
        Assert.Contains($"```csharp\n{Source}```", File.ReadAllText(Repository.PathOf("docs/library.md")));

    [TestMethod]
    public void ItWritesEveryTwoMilliseconds()
    {
        List<long> times = Played.Value.Nanoseconds;

        Assert.HasCount(Inputs * Factor, times);
        Assert.IsLessThan(500_000, times.Select((time, output) => Math.Abs(time - times[0] - (output * 2_000_000L))).Max());
    }

    [TestMethod]
    public void ItsCodesPassAsARecording()
    {
        Assert.IsGreaterThan(100, Played.Value.DacCodes.Max() - Played.Value.DacCodes.Min());
        Assert.Contains($"all {Inputs * Factor} of the board's DAC codes", Replay(Played.Value.DacCodes).Succeeded().Out);
    }

    [TestMethod]
    public void OneWrongCodeFailsTheRecording() =>
        Assert.AreEqual(1, Replay(Played.Value.DacCodes.Select((code, output) => output == 77 ? code ^ 1 : code)).ExitCode);

    private static ToolResult Replay(IEnumerable<int> dacCodes)
    {
        using var folder = new TempFolder();
        return Tool.Run("run", folder.Write("codes.json", $$"""
            {
              "format": "nanoupsampler-recording", "version": 1, "identity": "my firmware", "late": 0,
              "settings": { "kernel": "min-norm", "factor": 5, "rateHz": 100, "bias": "auto", "gain": "1", "output": "dac" },
              "adcCodes": [{{string.Join(',', Played.Value.AdcCodes.Take(Inputs))}}],
              "dacCodes": [{{string.Join(',', dacCodes)}}]
            }
            """));
    }

    private static Wires Play()
    {
        // It takes this assembly's name, since the virtual drivers are internal.
        SourceSet sample = SourceSet.FromText(typeof(SampleTests).Assembly.GetName().Name!, Source) with { IsProgram = true };
        string[] references =
        [
            typeof(object).Assembly.Location, Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "System.Runtime.dll"),
            typeof(Upsampler).Assembly.Location, typeof(Chip).Assembly.Location,
        ];
        using var image = new MemoryStream(NanoCompiler.Compile(sample, references).Image);
        MethodInfo main = new AssemblyLoadContext("Sample").LoadFromStream(image).EntryPoint!;

        var wires = new Wires();
        var chip = new Chip(BoardModel.Esp32, wires);
        chip.StartRunning(beatsPerSecond: 500);
        chip.Run(() => main.CreateDelegate<Action<string[]>>()([]));
        return wires;
    }

    private sealed class Wires : Bench
    {
        public List<int> AdcCodes { get; } = [];

        public List<int> DacCodes { get; } = [];

        public List<long> Nanoseconds { get; } = [];

        public override double InputVolts(long nanoseconds) => 1.5 + double.SinPi(2 * 7 * (nanoseconds / 1e9));

        public override void OnAdcCode(int code, long nanoseconds) => AdcCodes.Add(code);

        public override void OnOutputCode(int code, long nanoseconds)
        {
            DacCodes.Add(code);
            Nanoseconds.Add(nanoseconds);
            if (DacCodes.Count == Inputs * Factor)
            {
                Chip.Current.PowerOff();
            }
        }
    }
}
