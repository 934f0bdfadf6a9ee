using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NanoUpsampler.Conversion;
using NanoUpsampler.Conversion.Interpolation;
using Perfolizer.Horology;

namespace NanoUpsampler.Benchmarks;

/// <summary>Time for each 16-bit output, on one core and with no files.</summary>
public class InnerLoop
{
    // A whole number of inputs at every ratio below.
    private const int Outputs = 64_000;

    private readonly short[] _outputs = new short[Outputs];
    private readonly ushort[] _outputCodes = new ushort[Outputs];
    private short[] _inputs = [];
    private ushort[] _inputCodes = [];
    private Func<int> _convert = () => 0;
    private Func<int> _shared = () => 0;
    private Soxr? _soxr;

    /// <summary>A kernel, and outputs:inputs.</summary>
    [Params("lagrange4 4:1", "min-norm 5:1", "halfband 8:1", "lagrange4 160:147", "lagrange8 160:147")]
    public string Case { get; set; } = "";

    /// <summary>Makes the input and the three resamplers.</summary>
    [GlobalSetup]
    public void SetUp()
    {
        string[] words = Case.Split(' ', ':');
        var ratio = new Ratio(int.Parse(words[1], provider: null), int.Parse(words[2], provider: null));
        var scaling = new Scaling(16, 16);
        KernelTable table = Kernels.Build(words[0], ratio.Inputs == 1 ? ratio.Outputs : 1);
        _inputs = Noise.Samples(Outputs / ratio.Outputs * ratio.Inputs);
        _inputCodes = Array.ConvertAll(_inputs, sample => (ushort)(sample + Interpolator.MiddleCode));

        // The bias is tracked while reading, so here it is given.
        var request = new ConversionRequest(null, ratio.Outputs, null, words[0], scaling, (_, _) => table);
        Interpolator interpolator = ConversionPlan.For(request, ratio.Inputs).Interpolator;
        short[] window = Noise.Samples(interpolator.InputsFor(0, Outputs).Count);
        short[] biases = new short[window.Length];
        _convert = () => interpolator.Render(window, biases, 0, _outputs);

        Func<ushort[], int, ushort[], int> process = ratio.Inputs == 1
            ? Upsampler.Create(table, scaling).Process
            : new FarrowResampler(points: words[0][^1] - '0', ratio.Inputs, ratio.Outputs, scaling).Process;
        _shared = () => process(_inputCodes, _inputCodes.Length, _outputCodes);
        _soxr = Soxr.IsInstalled ? new Soxr(ratio) : null;
    }

    /// <summary>Frees libsoxr's resampler.</summary>
    [GlobalCleanup]
    public void CleanUp() => _soxr?.Dispose();

    /// <summary>The loop that the convert command runs.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Outputs)]
    public int Convert() => _convert();

    /// <summary>The board's code, compiled for the desktop. It gives the same bits.</summary>
    [Benchmark(OperationsPerInvoke = Outputs)]
    public int Shared() => _shared();

    /// <summary>libsoxr's cubic at the same ratio, whatever the kernel. It has the four taps of lagrange4.</summary>
    [Benchmark(OperationsPerInvoke = Outputs)]
    public int LibsoxrQuick() => _soxr?.Process(_inputs, _outputs) is > Outputs - 100 and int made
        ? made
        : throw new InvalidOperationException("libsoxr made too few outputs for its time to count.");

    internal static int Run()
    {
        var job = Job.Default
            .WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(120))
            .WithWarmupCount(3)
            .WithIterationCount(7);
        var config = ManualConfig.CreateEmpty()
            .AddJob(job)
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddLogger(NullLogger.Instance)
            .AddFilter(new NameFilter(name => Soxr.IsInstalled || name != nameof(LibsoxrQuick)))
            .WithOptions(ConfigOptions.DisableLogFile);
        Console.WriteLine(Soxr.IsInstalled
            ? "Measuring the time for each output..."
            : "libsoxr is not installed (Debian: libsoxr0), so it is skipped. Measuring the rest...");

        var summary = BenchmarkRunner.Run<InnerLoop>(config);

        BenchmarkDotNet.Exporters.MarkdownExporter.Console.ExportToLog(summary, ConsoleLogger.Default);
        return summary.Reports.Length > 0 && summary.Reports.All(report => report.Success) ? 0 : 1;
    }
}
