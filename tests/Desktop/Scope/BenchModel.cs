namespace NanoUpsampler.Tests.Scope;

/// <summary>What happens to the outputs that follow a stall.</summary>
internal enum Resume
{
    /// <summary>The inputs of that time are missed.</summary>
    OnTheBeat,

    /// <summary>The beat starts afresh when the stall ends.</summary>
    OffTheBeat,

    /// <summary>No input is missed, and every later output is late.</summary>
    Late,
}

/// <summary>A generator, a board and an 8-bit oscilloscope, simulated from the formulas. It shares no code with the product.</summary>
internal sealed record BenchModel
{
    private const double DacLowVolts = 0.114;
    private const double DacVoltsPerCode = (3.171 - DacLowVolts) / 255;

    private static readonly (double Volts, double Code)[] AdcCurve = [(0.17, 0), (0.819, 823), (1.641, 1814), (2.462, 2811), (3.1, 4095)];

    public int Seed { get; init; } = 1;

    public string Kernel { get; init; } = "min-norm";

    public int Factor { get; init; } = 5;

    public double RateHz { get; init; } = 200;

    public Func<double, double> Signal { get; init; } = Generator.Tones(0.07, 0.19, 0.31);

    public double AmplitudeVolts { get; init; } = 0.9;

    public double OffsetVolts { get; init; } = 1.6;

    public double Gain { get; init; } = 1;

    public bool TracksBias { get; init; } = true;

    /// <summary>From the ADC's reading to the first output that it affects.</summary>
    public double LatencyInputs { get; init; } = 0.37;

    public double AdcNoiseCodes { get; init; } = 3;

    /// <summary>Each reading's error in codes, in place of <see cref="AdcNoiseCodes"/>.</summary>
    public Func<Random, double>? AdcError { get; init; }

    /// <summary>Each input is the median of this many readings, so far apart.</summary>
    public (int Readings, double ApartSeconds) Median { get; init; } = (1, 0);

    /// <summary>The standard deviation of each step's time and each reading's, in output periods.</summary>
    public double JitterOutputs { get; init; } = 0.02;

    /// <summary>The time constant of the DAC's edge, in output periods.</summary>
    public double SettlingOutputs { get; init; } = 0.03;

    public double ScopeStepVolts { get; init; } = 4.0 / 256;

    public double ScopeNoiseVolts { get; init; } = 0.008;

    /// <summary>How long the board has run when the capture starts.</summary>
    public double StartInputs { get; init; } = 40.3;

    public double Inputs { get; init; } = 120.7;

    public int Points { get; init; } = 12_000;

    public bool Wraps { get; init; }

    /// <summary>When the board stalls, from the capture's start, and for how long.</summary>
    public (double AtInputs, double Inputs, Resume Resume)? Stall { get; init; }

    public double PointsPerSecond => Points * RateHz / Inputs;

    /// <summary>How far the DAC pin lags the ADC pin.</summary>
    public double DelaySeconds =>
        (LatencyInputs + (((BenchKernels.Impulse(Kernel, Factor).Length / 2.0) + SettlingOutputs) / Factor)) / RateHz;

    /// <summary>Both pins in volts, and the count of outputs in the capture that left the DAC's range.</summary>
    public (double[] Adc, double[] Dac, int Overflows) Capture()
    {
        var random = new Random(Seed);
        var steps = RunBoard(random);
        double[] adc = new double[Points];
        double[] dac = new double[Points];
        (int step, double fromVolts) = (0, steps[0].Volts);
        for (int point = 0; point < Points; point++)
        {
            double time = StartInputs + (point * Inputs / Points);
            for (; step + 1 < steps.Count && steps[step + 1].Time <= time; step++)
            {
                fromVolts = DacPin(steps[step + 1].Time);
            }

            adc[point] = Scope(AdcPin(time));
            dac[point] = Scope(DacPin(time));
        }

        return (adc, dac, steps.Count(output => output.Overflows && output.Time > StartInputs && output.Time < StartInputs + Inputs - 1));

        double DacPin(double time) =>
            steps[step].Volts + (
                (fromVolts - steps[step].Volts) * Math.Exp(-Math.Max(time - steps[step].Time, 1e-9) * Factor / SettlingOutputs));

        double Scope(double volts) => ScopeStepVolts * Math.Round((volts + (ScopeNoiseVolts * Gaussian(random))) / ScopeStepVolts);
    }

    /// <summary>As on a real ESP32 with no capacitor at its pin: 11% of the errors are over 30 codes, and 3% over 100.</summary>
    public static double SpikyError(Random random) => random.NextDouble() switch { < 0.72 => 6, < 0.93 => 30, _ => 115 } * Gaussian(random);

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private static double AdcCode(double volts)
    {
        int above = Math.Max(1, Array.FindIndex(AdcCurve, point => point.Volts >= Math.Min(volts, AdcCurve[^1].Volts)));
        var (low, high) = (AdcCurve[above - 1], AdcCurve[above]);
        return low.Code + ((high.Code - low.Code) * (volts - low.Volts) / (high.Volts - low.Volts));
    }

    private double AdcPin(double time) => OffsetVolts + (AmplitudeVolts * Signal(time));

    private List<(double Time, double Volts, bool Overflows)> RunBoard(Random random)
    {
        double[] impulse = BenchKernels.Impulse(Kernel, Factor);
        List<(double, double, bool)> steps = [];
        List<double> codes = [];
        var stall = Stall;
        double bias = 2048;
        double latency = LatencyInputs;
        for (double beat = 0; beat < StartInputs + Inputs; beat++)
        {
            if (stall is var (at, length, resume) && beat + latency >= StartInputs + at)
            {
                beat += resume == Resume.OnTheBeat ? Math.Ceiling(length) : resume == Resume.OffTheBeat ? length : 0;
                latency += resume == Resume.Late ? length : 0;
                stall = null;
            }

            codes.Add(Input(beat + Jitter()));
            bias += !TracksBias ? 0 : (codes[^1] - bias) / (codes.Count == 1 ? 1 : 256);
            for (int phase = 0; phase < Factor; phase++)
            {
                double sum = bias - 2048;
                for (int age = 0; (age * Factor) + phase < impulse.Length; age++)
                {
                    sum += impulse[(age * Factor) + phase] * (codes[Math.Max(codes.Count - 1 - age, 0)] - bias);
                }

                int code = (int)Math.Round(128 + (Gain * sum / 16));
                int written = Wraps ? code & 255 : Math.Clamp(code, 0, 255);
                double time = beat + latency + ((double)phase / Factor) + Jitter();
                steps.Add((time, DacLowVolts + (written * DacVoltsPerCode), code is < 0 or > 255));
            }
        }

        return steps;

        double Input(double time) => Enumerable.Range(-Median.Readings / 2, Median.Readings)
            .Select(reading => AdcCode(AdcPin(time + (reading * Median.ApartSeconds * RateHz))))
            .Select(code => Math.Clamp(Math.Round(code + (AdcError?.Invoke(random) ?? (AdcNoiseCodes * Gaussian(random)))), 0, 4095))
            .Order().ElementAt(Median.Readings / 2);

        double Jitter() => JitterOutputs * Gaussian(random) / Factor;
    }
}
