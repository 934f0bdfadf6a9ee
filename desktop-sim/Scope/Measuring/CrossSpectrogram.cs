using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Scope.Measuring;

/// <summary>The output over the input in one band.</summary>
/// <param name="Cycles">The mean frequency of the input's energy there, in cycles a point.</param>
/// <param name="Gain">The ratio.</param>
/// <param name="Error">Its standard error, as a share of it.</param>
internal sealed record BandGain(double Cycles, Complex Gain, double Error);

/// <summary>
/// Two aligned traces as short overlapping spectra, from which the gain follows by least squares. Being short, they keep a sweep
/// apart from its images, which pass the same frequency at another time. Each cell counts at the frequency that its energy
/// really has (Auger and Flandrin's reassignment), so a window's leakage makes no point where the input had nothing.
/// </summary>
internal sealed class CrossSpectrogram
{
    /// <summary>A bin with less than this many times the noise's power is no signal. The rest are at most 3% noise.</summary>
    public const double OverNoise = 30;

    private const int MostBands = 100;
    private const int HopsPerWindow = 8;

    // A cell this many bands from its energy holds only the window's skirts.
    private const double FarthestBands = 2.5;

    // Below this share of the strongest band lie the generator's harmonics, which the board's own may outweigh.
    private const double WeakestShare = 1e-3;

    // A band this far below the input on both sides of it is a gap between two tones.
    private const double GapDb = 20;

    // Where the gain is steep across a band, this share of its change is taken as a further error.
    private const double SlopeError = 1 / 3.0;

    private readonly int _window;
    private readonly int _size;
    private readonly Spectrum _whole;
    private readonly Cell[][] _cells;
    private readonly double _leastPower;

    /// <param name="input">With no mean.</param>
    /// <param name="output">With no mean, and most of its delay taken out.</param>
    /// <param name="topCycles">About the input's highest frequency, in cycles a point.</param>
    /// <param name="noisePower">That of one point of the input.</param>
    public CrossSpectrogram(double[] input, double[] output, double topCycles, double noisePower)
    {
        // A longer window tells frequencies apart better, and a sweep's moments worse.
        _window = (int)Math.Min(2.5 * Math.Sqrt(input.Length / topCycles), Math.Min(input.Length / 3.0, MostBands / topCycles));
        _size = (int)BitOperations.RoundUpToPowerOf2((uint)_window);
        _whole = Spectrum.Of(input, rateHz: 1);
        double[] hann = [.. Enumerable.Range(0, _window).Select(point => SignalMath.Square(double.SinPi((point + 0.5) / _window)))];
        double[] slope = [.. Enumerable.Range(0, _window).Select(point => double.SinPi(2 * (point + 0.5) / _window) / (2 * _window))];
        _leastPower = OverNoise * noisePower * Vectors.Dot(hann, hann);

        int hops = ((input.Length - _window) * HopsPerWindow / _window) + 1;
        _cells = [.. Enumerable.Range(0, hops + 1).Select(hop => Cells((int)((long)(input.Length - _window) * hop / hops)))];

        Cell[] Cells(int start)
        {
            Complex[] Bins(double[] trace, double[] window) =>
                Transform([.. window.Select((weight, at) => weight * trace[start + at])], _size);
            var (inputs, outputs, slopes) = (Bins(input, hann), Bins(output, hann), Bins(input, slope));
            return [.. Enumerable.Range(0, _size / 2).Select(bin =>
                new Cell(inputs[bin], outputs[bin], (double)bin / _size, Complex.ImaginaryOne * slopes[bin] / inputs[bin]))];
        }
    }

    /// <summary>The Fourier transform of the values, with zeros after them up to <paramref name="size"/>.</summary>
    public static Complex[] Transform(double[] values, int size)
    {
        Complex[] bins = [.. Enumerable.Range(0, size).Select(index => new Complex(index < values.Length ? values[index] : 0, 0))];
        Fourier.Forward(bins, FourierOptions.NoScaling);
        return bins;
    }

    /// <summary>Each band in which the input has enough, by rising frequency.</summary>
    public IEnumerable<BandGain> Gains()
    {
        List<Cell[]> bands = Bands();
        double strongest = bands.Select(Power).DefaultIfEmpty().Max();
        foreach (Cell[] band in bands.Where(band => Power(band) > WeakestShare * strongest))
        {
            Complex centre = Centre(band);
            Complex gain = Sum(band, cell => cell.Output * Complex.Conjugate(cell.Input)) / Power(band);
            if (!IsGap(centre.Real))
            {
                yield return new(centre.Real, gain, StandardError(band, centre, gain) / gain.Magnitude);
            }
        }
    }

    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static double Power(Cell[] band) => band.Sum(cell => Power(cell.Input));

    private static Complex Sum(Cell[] band, Func<Cell, Complex> term) => band.Select(term).Aggregate(Complex.Add);

    private static Complex Centre(Cell[] band) => Sum(band, cell => Power(cell.Input) * cell.Frequency) / Power(band);

    // The cells that hold the input, in bands as wide as the window's resolution. A tone on the border of two makes them one.
    private List<Cell[]> Bands()
    {
        var groups = _cells.SelectMany(cells => cells)
            .Where(cell => Power(cell.Input) > _leastPower && cell.Shift.Magnitude * _window < FarthestBands)
            .GroupBy(cell => Math.Round(cell.Frequency.Real * _window))
            .Where(group => group.Key > 0)
            .OrderBy(group => group.Key);
        List<Cell[]> bands = [];
        foreach (Cell[] band in groups.Select(group => group.ToArray()))
        {
            if (bands.Count > 0 && (Centre(band) - Centre(bands[^1])).Real * _window < 0.5)
            {
                bands[^1] = [.. bands[^1], .. band];
            }
            else
            {
                bands.Add(band);
            }
        }

        return bands;
    }

    // Two tones that beat within a window seem to pass through the frequencies between them. The whole capture tells better.
    private bool IsGap(double cycles)
    {
        double Highest(double from, double to) => _whole.Between(cycles + (from / _window), cycles + (to / _window)).Max();
        return Highest(0, 0) + GapDb < Math.Min(Highest(-3, 0), Highest(0, 3));
    }

    // From what a gain with a slope leaves unexplained. A sweep has few cells in a band, and they may fit by luck, so the
    // usual misfit at that frequency counts too.
    private double StandardError(Cell[] band, Complex centre, Complex gain)
    {
        Complex Tilt(Cell cell) => cell.Input * (cell.Frequency - centre);
        Complex FlatMisfit(Cell cell) => cell.Output - (gain * cell.Input);

        // One steady tone has no slope to find, and the small term keeps it from being given one.
        double spread = band.Sum(cell => Power(Tilt(cell))) + (Power(band) * SignalMath.Square(0.01 / _window));
        Complex slope = Sum(band, cell => FlatMisfit(cell) * Complex.Conjugate(Tilt(cell))) / spread;
        double Misfit(Cell cell) => Power(FlatMisfit(cell) - (slope * Tilt(cell)));

        int bin = Math.Min((int)Math.Round(centre.Real * _size), (_size / 2) - 1);
        double usual = _cells.Select(cells => Misfit(cells[bin])).Where(double.IsFinite).Median() / Math.Log(2);
        double Weighted(Func<Cell, double> misfit) => band.Sum(cell => Power(cell.Input) * misfit(cell));
        double worst = Math.Max(Math.Max(Weighted(Misfit), usual * Power(band)), Weighted(cell => Power(SlopeError * FlatMisfit(cell))));

        // Cells overlap, so each piece of the capture is counted this many times.
        double overlap = (double)_size * HopsPerWindow / _window;
        return Math.Sqrt(overlap * worst) / Power(band);
    }

    /// <param name="Input">One bin of one window's spectrum.</param>
    /// <param name="Output">The same of the output.</param>
    /// <param name="BinCycles">The bin's frequency.</param>
    /// <param name="Shift">From there to the input's energy. The imaginary part says how fast that grows or fades.</param>
    private readonly record struct Cell(Complex Input, Complex Output, double BinCycles, Complex Shift)
    {
        public Complex Frequency => BinCycles + Shift;
    }
}
