using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;

namespace NanoUpsampler.Board.Running;

/// <summary>What is played into the ADC: one voltage for each reading, and after the last, that one again.</summary>
internal sealed class Stimulus
{
    /// <summary>Of full scale. It leaves room for every built-in kernel's overshoot on a tone.</summary>
    public const double DefaultAmplitude = 0.65;

    private const int BlockSamples = 4096;

    // Rounding in a conversion must not put a WAV's own full scale out of range.
    private const double SlackVolts = 1e-9;

    private readonly Func<Span<double>, int> _read;
    private readonly Func<double, double> _toVolts;
    private readonly (double Lowest, double Highest) _range;
    private readonly double[] _block = new double[BlockSamples];
    private int _count;
    private int _next;
    private double _volts;

    private Stimulus(
        string name, long samples, double? rateHz, BoardModel model, Func<Span<double>, int> read, Func<double, double> toVolts)
    {
        (Name, Samples, RateHz, _read, _toVolts) = (name, samples, rateHz, read, toVolts);
        _range = (model.LowestVolts - SlackVolts, model.HighestVolts + SlackVolts);
    }

    public string Name { get; }

    public long Samples { get; }

    /// <summary>Null for a file that does not say.</summary>
    public double? RateHz { get; }

    /// <summary>Null unless it is generated.</summary>
    public TestSignal? Signal { get; private init; }

    /// <summary>The volts at any time, counted in samples. Null where only the samples are known.</summary>
    public Func<double, double>? Waveform { get; private init; }

    /// <summary>Samples so far that lay outside the ADC's range.</summary>
    public long OutOfRange { get; private set; }

    public static Stimulus Of(TestSignal signal, double amplitude, int rateHz, long samples, BoardModel model)
    {
        long next = 0;
        return new(signal.Spec, samples, rateHz, model, Generate, Volts)
        {
            Signal = signal,
            Waveform = signal.IsContinuous ? time => Volts(signal.At(time, rateHz, samples)) : null,
        };

        double Volts(double level) => model.VoltsAt(amplitude * level);

        int Generate(Span<double> block)
        {
            int count = (int)Math.Min(block.Length, samples - next);
            foreach (ref double level in block[..count])
            {
                level = signal.At(next++, rateHz, samples);
            }

            return count;
        }
    }

    /// <param name="name">What reports call it.</param>
    /// <param name="channel">Volts at the pin, or a WAV whose full scale is the ADC's.</param>
    /// <param name="fitAmplitude">If given, the channel is scaled and shifted to swing this far about the middle of the range.</param>
    /// <param name="model">The ADC.</param>
    public static Stimulus Of(string name, ChannelReader channel, double? fitAmplitude, BoardModel model) =>
        new(name, channel.Samples, channel.RateHz, model, channel.Read,
            fitAmplitude is double amplitude ? Fit(channel, amplitude, model) : channel.IsVolts ? volts => volts : model.VoltsAt);

    /// <summary>ADC codes that were recorded, as the voltages that give just those codes on the ideal board.</summary>
    public static Stimulus OfCodes(string name, IReadOnlyCollection<int> codes, int rateHz)
    {
        IEnumerator<int> next = codes.GetEnumerator();
        return new(name, codes.Count, rateHz, BoardModel.Ideal, Copy, code => BoardModel.Ideal.VoltsAt((code / 2048) - 1));

        int Copy(Span<double> block)
        {
            int count = 0;
            while (count < block.Length && next.MoveNext())
            {
                block[count++] = next.Current;
            }

            return count;
        }
    }

    public double NextVolts()
    {
        if (_next == _count)
        {
            (_count, _next) = (_read(_block), 0);
        }

        if (_next < _count)
        {
            _volts = _toVolts(_block[_next++]);
            OutOfRange += _volts < _range.Lowest || _volts > _range.Highest ? 1 : 0;
        }

        return _volts;
    }

    private static Func<double, double> Fit(ChannelReader channel, double amplitude, BoardModel model)
    {
        var (lowest, highest) = (double.MaxValue, double.MinValue);
        double[] block = new double[BlockSamples];
        for (int count; (count = channel.Read(block)) > 0;)
        {
            foreach (double value in block.AsSpan(0, count))
            {
                (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }
        }

        channel.Rewind();
        double halfSwing = (highest / 2) - (lowest / 2);
        return value => model.VoltsAt(halfSwing > 0 ? amplitude * (value - (lowest + halfSwing)) / halfSwing : 0);
    }
}
