using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;
using NanoUpsampler.Files;

namespace NanoUpsampler.Board.Running;

/// <summary>A perfect oscilloscope on the ADC pin and the DAC pin, in the board's own time.</summary>
internal sealed class PinCapture(Stimulus stimulus, KernelTable table)
{
    private const int PointsPerOutput = 10;
    private const int MostOutputs = 200_000;
    private const double NanosecondsPerSecond = 1e9;

    private readonly List<(double Volts, long Nanoseconds)> _inputs = [];
    private readonly List<(double Volts, long Nanoseconds)> _outputs = [];

    /// <summary>Null unless the run was longer than the oscilloscope's memory.</summary>
    public string? Warning => stimulus.Samples > MostInputs
        ? $"the capture holds only the first {MostInputs} of the {stimulus.Samples} inputs."
        : null;

    private int MostInputs => MostOutputs / table.Factor;

    public void AddInput(double volts, long nanoseconds)
    {
        if (_inputs.Count < Math.Min(MostInputs, stimulus.Samples))
        {
            _inputs.Add((volts, nanoseconds));
        }
    }

    /// <summary>Outputs come with the kernel's delay still in.</summary>
    public void AddOutput(double volts, long nanoseconds)
    {
        if (_outputs.Count < MostOutputs)
        {
            _outputs.Add((volts, nanoseconds));
        }
    }

    /// <summary>From the first output that owes nothing to the board's start, until the last input.</summary>
    /// <exception cref="RefusedException">There is no such time.</exception>
    public void Write(AtomicFile file, int rateHz)
    {
        // The readings have jitter and the signal has none, so it is laid through their middle.
        double inputNanoseconds = NanosecondsPerSecond / rateHz;
        double origin = _inputs.Select((input, index) => input.Nanoseconds - (index * inputNanoseconds)).Median();
        double InInputs(int output) => (_outputs[output].Nanoseconds - origin) / inputNanoseconds;

        // Points lie between the DAC's edges, and never on one.
        int perInput = PointsPerOutput * table.Factor;
        int output = table.Taps * table.Factor;
        double first = output < _outputs.Count ? (InInputs(output) * perInput) + 0.5 : double.PositiveInfinity;
        double points = Math.Floor(((_inputs.Count - 1) * perInput) - first);
        if (points < perInput)
        {
            throw new RefusedException(
                $"The signal's {stimulus.Samples} samples end before the board's delay has passed, so there is nothing to capture.");
        }

        double[]? curve = stimulus.Waveform is null
            ? BandLimited.Upsampled([.. _inputs.Select(input => input.Volts)], perInput, first % 1)
            : null;
        var writer = SignalWriter.Create(file, ["ADC", "DAC"], (double)rateHz * perInput, (long)points, PinVolts.Scale);
        for (int point = 0; point < points; point++)
        {
            double time = (first + point) / perInput;
            while (output + 1 < _outputs.Count && InInputs(output + 1) <= time)
            {
                output++;
            }

            double inputVolts = curve?[(int)first + point] ?? stimulus.Waveform!(time);
            writer.Write([PinVolts.Sample(inputVolts), PinVolts.Sample(_outputs[output].Volts)]);
        }

        writer.Complete();
    }
}
