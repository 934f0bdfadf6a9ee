using MathNet.Numerics.Statistics;

namespace NanoUpsampler.Scope;

/// <summary>Picks the DAC's step rate out of an <see cref="EdgeSignal"/>, among its harmonics and the signal's own lines.</summary>
internal sealed class EdgeSpectrum
{
    /// <summary>With fewer points a step, the step rate cannot be told from its alias.</summary>
    public const double FewestPointsAStep = 2.5;

    public const double LeastCoherence = 0.25;

    /// <summary>Only noise takes a coherence past 1, and this far only where there is little else.</summary>
    public const double MostCoherence = 1.5;

    private const int FewestSteps = 12;

    // Noise alone passes this many times its median in one bin of 2^25.
    private const double LeastProminence = 5;

    private readonly EdgeSignal _edges;
    private readonly double[] _coherence;
    private readonly double[] _floor;
    private readonly int _lowestBin;
    private readonly int _highestBin;

    public EdgeSpectrum(EdgeSignal edges)
    {
        _edges = edges;
        _coherence = Array.ConvertAll(SignalMath.Magnitudes(edges.Pulses), magnitude => edges.Total > 0 ? magnitude / edges.Total : 0);
        _lowestBin = Bin((double)FewestSteps / edges.Pulses.Length);
        _highestBin = Bin(1 / FewestPointsAStep) + 1;
        _floor = new double[_coherence.Length];
        for (int from = _lowestBin, to; from < _floor.Length; from = to)
        {
            to = Math.Min(from * 4 / 3, _floor.Length);
            double median = ArrayStatistics.MedianInplace(_coherence[(from * 2 / 3)..Math.Min(to * 4 / 3, _floor.Length)]);
            _floor.AsSpan(from..to).Fill(median + 1e-9);
        }
    }

    /// <summary>
    /// The likeliest grid, then any that come close, and how far the first stands above the noise. Empty if no steps show.
    /// </summary>
    public (StepGrid[] Grids, double Prominence) FindGrids()
    {
        if (Fundamental(_lowestBin) is not double frequency)
        {
            return ([], 0);
        }

        // A square wave's own edges make a comb too. Its harmonics fade, and the DAC's rate stands beyond them.
        List<double> passedOver = [];
        while (FirstWeakHarmonic(frequency) is double weak
            && Fundamental(Bin(weak)) is double finer
            && finer > weak && Near(finer) > 2 * Near(weak))
        {
            passedOver.Add(frequency);
            frequency = finer;
        }

        var nearTies = Lines(Bin(0.85 * frequency), Bin(1.15 * frequency))
            .Where(bin => _coherence[bin] > 0.75 * Near(frequency))
            .OrderByDescending(bin => _coherence[bin]).Take(6)
            .Select(bin => _edges.Refine(Frequency(bin)))
            .OrderByDescending(_edges.Coherence).Take(3);
        double[] found = [.. nearTies.Concat(passedOver).Where(IsStaircase)];
        return found.Length == 0 ? ([], 0) : ([.. found.Select(_edges.Grid)], Near(found[0]) / _floor[Bin(found[0])]);
    }

    private int Bin(double frequency) => (int)Math.Round(2 * frequency * _coherence.Length);

    private double Frequency(int bin) => bin / (2.0 * _coherence.Length);

    private double Near(double frequency)
    {
        int bin = Math.Min(Bin(frequency), _coherence.Length - 2);
        return Math.Max(_coherence[bin], Math.Max(_coherence[bin - 1], _coherence[bin + 1]));
    }

    private IEnumerable<int> Lines(int fromBin, int toBin)
    {
        for (int bin = Math.Max(fromBin, _lowestBin); bin <= Math.Min(toBin, _highestBin); bin++)
        {
            double height = _coherence[bin];
            bool isPeak = height >= _coherence[bin - 1] && height > _coherence[bin + 1];
            if (height > LeastCoherence && height > LeastProminence * _floor[bin] && isPeak)
            {
                yield return bin;
            }
        }
    }

    // The tallest line from that bin up, or the lowest line of a full comb that it belongs to.
    private double? Fundamental(int fromBin)
    {
        int[] lines = [.. Lines(fromBin, _highestBin)];
        if (lines.Length == 0)
        {
            return null;
        }

        double tallest = _edges.Refine(Frequency(lines.MaxBy(bin => _coherence[bin])));
        int harmonic = Enumerable.Range(1, Math.Max(1, Bin(tallest) / _lowestBin))
            .Last(number => Enumerable.Range(1, number).All(below => Near(tallest * below / number) >= 0.8 * Near(tallest)));
        return _edges.Refine(tallest / harmonic);
    }

    private double? FirstWeakHarmonic(double frequency) => Enumerable.Range(1, (int)(1 / FewestPointsAStep / frequency))
        .Select(harmonic => (double?)(harmonic * frequency))
        .FirstOrDefault(harmonic => Near(harmonic!.Value) < 0.4 * Near(frequency));

    private bool IsStaircase(double frequency)
    {
        // Steps too fast for the capture show at 1 - frequency, no taller than this. A sine has no second harmonic.
        double alias = double.SinPi(frequency) / (Math.PI * (1 - frequency));
        double coherence = _edges.Coherence(frequency);
        return coherence > 1.25 * alias && coherence < MostCoherence
            && (frequency > 0.125 || _edges.Coherence(2 * frequency) > 0.15 * coherence);
    }
}
