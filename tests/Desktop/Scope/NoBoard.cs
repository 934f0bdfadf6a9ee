using NanoUpsampler.Scope;

namespace NanoUpsampler.Tests.Scope;

/// <summary>Two traces that a laboratory's oscilloscope might show, drawn from a seed. Neither is a board's answer to the other.</summary>
internal sealed class NoBoard
{
    private static readonly string[] Shapes = ["sine", "tones", "triangle", "sawtooth", "ramp", "step", "clock", "pulses", "data", "noise"];
    private static readonly string[] Partners = ["another", "another", "locked", "filtered", "ringing", "rippled", "gated", "staircase"];

    private readonly Random _random;
    private readonly int _points;
    private readonly double[][] _channels;
    private readonly Claims _claims;
    private readonly string _name;

    public NoBoard(int seed)
    {
        _random = new Random(seed);
        _points = Pick([100, 250, 600, 1000, 1000, 2000]);
        (string shape, string partner, string other) = (Pick(Shapes), Pick(Partners), Pick(Shapes));
        (double period, double rippleSize) = (Period(), Between(0.005, 0.05));
        double[] first = Draw(shape, period);
        double[] second = partner switch
        {
            "another" => Filtered(Draw(other, Period()), Pick([0.1, 0.1, 1, 4])),
            "locked" => Draw("clock", period / Pick([2, 3, 4, 8, 10, 16])),
            "filtered" => Filtered(first, Between(0.02, 0.2) * period),
            "ringing" => Ringing(first, Between(5, 25)),
            "rippled" => [.. Filtered(first, 3).Zip(Draw("sine", Between(2.5, 9)), (signal, ripple) => signal + (rippleSize * ripple))],
            "gated" => [.. first.Zip(Draw("pulses", Between(8, 40)), (signal, gate) => gate > 0 ? signal : 0)],
            _ => Held(Draw("tones", Period()), Between(3, 20)),
        };
        _channels = _random.Next(2) == 0 ? [Probed(first), Probed(second)] : [Probed(second), Probed(first)];
        _claims = Pick<Claims>([new(), new(), new("min-norm"), new("hold"), new("linear", 2), new("lagrange4", 5), new(null, null, 200)]);
        _name = $"seed {seed}: {shape} and {partner}{(partner == "another" ? " " + other : "")}, in {_points} points";
    }

    public Verdict Run() => new CaptureCheck(_channels, 10_000, isVolts: true) { Claims = _claims }.Run();

    public override string ToString() => _name;

    private static double[] Filtered(double[] values, double timePoints)
    {
        double output = values[0];
        return Array.ConvertAll(values, value => output += (value - output) * (1 - Math.Exp(-1 / timePoints)));
    }

    private static double[] Ringing(double[] values, double periodPoints)
    {
        (double output, double speed, double turn) = (values[0], 0, Math.Tau / periodPoints);
        return Array.ConvertAll(values, value => output += speed += (turn * turn * (value - output)) - (0.15 * turn * speed));
    }

    private static double[] Held(double[] values, double stepPoints) =>
        [.. values.Select((_, point) => values[(int)(Math.Floor(point / stepPoints) * stepPoints)])];

    private double Period() => _random.Next(3) == 0 ? Pick([8, 20, 40, 100, 200]) : Math.Exp(Between(2, 6));

    private double[] Draw(string shape, double period)
    {
        (double start, double duty) = (Between(0, period), Between(0.1, 0.4));
        Func<double, double> wave = shape switch
        {
            "sine" => Generator.Sine(1 / period),
            "tones" => Generator.Tones(Between(0.2, 0.4) / period, Between(0.5, 0.8) / period, Between(0.9, 1.1) / period),
            "triangle" => Generator.Triangle(1 / period),
            "sawtooth" => Generator.Sawtooth(1 / period),
            "ramp" => t => 2 * t / _points,
            "step" => Generator.Step(start + (duty * _points)),
            "clock" => Generator.Square(1 / period),
            "pulses" => t => t / period % 1 < duty ? 1 : -1,
            "data" => _ => (2 * _random.Next(2)) - 1,
            _ => _ => BenchModel.Gaussian(_random),
        };
        double[] values = [.. Enumerable.Range(0, _points).Select(point => wave(start + point))];
        return shape == "data" ? Held(values, period / 2) : values;
    }

    private double[] Probed(double[] values)
    {
        (double volts, double noise, double step) = (Pick([0.05, 0.5, 0.75, 1, 1.65, 2.5]), Pick([0, 0.002, 0.01]), Pick([0.001, 0.016]));
        return [.. values.Select(value => step * Math.Round((1.65 + (volts * value) + (noise * BenchModel.Gaussian(_random))) / step))];
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];
}
