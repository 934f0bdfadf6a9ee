using System.Globalization;
using NanoUpsampler.Scope;

namespace NanoUpsampler.Tests.Scope;

internal enum Grade
{
    Right,
    Inconclusive,
    Wrong,
}

/// <summary>A bench drawn at random from its seed, and the grade of the verdict on it.</summary>
internal sealed class RandomBench
{
    /// <summary>Seeds take these in turn. The first six are sound boards, told nothing.</summary>
    public static readonly string[] Kinds =
        ["tones", "sweep", "noise", "sine", "triangle", "square", "saturated", "right --kernel", "wrong --kernel", "stall", "wrap"];

    /// <summary>Sound boards whose ADC has spikes. Of these and the next, half are told the true kernel, factor and rate.</summary>
    public static readonly string[] NoisyKinds = ["stray readings", "median"];

    /// <summary>Sound boards in captures that show little.</summary>
    public static readonly string[] PoorKinds = ["step", "slow square", "few points"];

    private static readonly int[] Factors = [1, 2, 2, 3, 4, 4, 5, 5, 6, 7, 8, 8, 10, 12, 13, 16, 16, 25, 32];

    private readonly Random _random;

    public RandomBench(int seed, string[]? kinds = null)
    {
        _random = new Random(seed);
        kinds ??= Kinds;
        Kind = kinds[seed % kinds.Length];
        int factor = Pick(Factors);
        string[] names = [.. BenchKernels.Names.Where(name => name != "halfband" || int.IsPow2(factor))];
        string kernel = Pick(names);
        Model = Strain(Draw(seed, kernel, factor));
        string simplest = BenchKernels.SimplestName(kernel, factor);
        Claims = Kind switch
        {
            "right --kernel" => new(kernel, factor == 1 ? 1 : null),
            "wrong --kernel" => new(Pick([.. names.Where(name => BenchKernels.SimplestName(name, Math.Max(2, factor)) != simplest)])),
            _ when !Kinds.Contains(Kind) && _random.Next(2) == 0 => new(kernel, factor, Model.RateHz),
            _ => new(),
        };
    }

    public string Kind { get; }

    public BenchModel Model { get; init; }

    public Claims Claims { get; }

    public static IEnumerable<int> Seeds(int usualCount) =>
        Enumerable.Range(Setting("CHECK_FIRST_SEED", 0), Setting("CHECK_TRIALS", usualCount));

    public (Grade Grade, Verdict Verdict) Run()
    {
        var (adc, dac, overflows) = Model.Capture();
        bool isSwapped = Model.Seed % 2 == 0;
        double[][] channels = isSwapped ? [dac, adc] : [adc, dac];
        Verdict verdict = new CaptureCheck(channels, Model.PointsPerSecond, isVolts: true) { Claims = Claims }.Run();
        bool isFaulty = Kind is "wrong --kernel" or "stall" || (Model.Wraps && overflows > 0);
        bool isRight = verdict.Channels == (isSwapped ? (1, 0) : (0, 1)) && (
            isFaulty ? verdict.Outcome == Outcome.Mismatch : Identifies(verdict));
        return (verdict.Outcome == Outcome.Inconclusive ? Grade.Inconclusive : isRight ? Grade.Right : Grade.Wrong, verdict);
    }

    public override string ToString() => $"seed {Model.Seed}, {Kind}: {Model.Kernel} at factor {Model.Factor}";

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is string text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    private bool Identifies(Verdict verdict)
    {
        string name = BenchKernels.SimplestName(Model.Kernel, Model.Factor);
        return verdict.Outcome == Outcome.Match && verdict.Kernel == name
            && verdict.Factor == (name == "hold" ? Claims.Factor ?? 1 : Model.Factor)
            && Math.Abs((verdict.RateHz!.Value / Model.RateHz) - 1) < 0.005;
    }

    private BenchModel Draw(int seed, string kernel, int factor)
    {
        double stepVolts = Pick([3.4, 4, 4, 5, 8]) / 256;
        return new BenchModel
        {
            Seed = seed,
            Kernel = kernel,
            Factor = factor,
            RateHz = Pick([50, 200, 200, 333, 1000]) * Between(0.99, 1.01),
            Signal = Signal(Kinds.AsSpan(0, 6).Contains(Kind) ? Kind : Pick(Kinds[..3])),
            AmplitudeVolts = Between(0.5, 1.2),
            OffsetVolts = Between(1.4, 1.8),
            TracksBias = _random.Next(2) == 0,
            LatencyInputs = Between(0, 3),
            AdcNoiseCodes = Between(0, 6),
            JitterOutputs = Between(0, 0.05),
            SettlingOutputs = Pick([0.001, 0.02, 0.05, 0.15]),
            ScopeStepVolts = stepVolts,
            ScopeNoiseVolts = stepVolts * Between(0, 1),
            StartInputs = Between(10, 400),
            Inputs = Between(110, 130),
        };
    }

    private BenchModel Strain(BenchModel bench) => Kind switch
    {
        "saturated" or "wrap" => bench with { AmplitudeVolts = 1.2, Gain = Between(1.4, 2.5), Wraps = Kind == "wrap" },
        "stall" => bench with { Stall = (Between(12, 100), Between(2, 7), Pick(Enum.GetValues<Resume>())) },
        "stray readings" => bench with { AdcError = BenchModel.SpikyError },
        "median" => bench with { AdcError = BenchModel.SpikyError, Median = (Pick([3, 5]), Between(1e-4, 1.5e-4)) },
        "step" => bench with { Signal = Generator.Step(bench.StartInputs + Between(10, 100)) },
        "slow square" => bench with { Signal = Generator.Square(Between(0.005, 0.03)) },
        "few points" => bench with { Points = (int)(Between(0.7, 3.5) * bench.Inputs * bench.Factor) },
        _ => bench,
    };

    private Func<double, double> Signal(string kind) => kind switch
    {
        "tones" => Generator.Tones(Between(0.02, 0.12), Between(0.12, 0.26), Between(0.28, 0.42)),
        "sweep" => Generator.Chirp(Between(0.01, 0.1), Between(0.32, 0.45), Between(60, 110)),
        "noise" => Generator.Noise(Between(0.35, 0.45), _random),
        "sine" => Generator.Sine(_random.Next(4) == 0 ? 0.25 : Between(0.01, 0.4), Between(0, 1)),
        "triangle" => Generator.Triangle(Between(0.02, 0.25)),
        _ => Generator.Square(Between(0.02, 0.2)),
    };

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];
}
