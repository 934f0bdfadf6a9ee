using NanoUpsampler.Analysis;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>
/// Solves  levels = H × inputs + ripple + noise,  inputs = curve(readings) + shift × slopes + noise  for given variances.
/// The inputs are unknowns too. Taking them from the pin would filter the ADC's noise by the kernel under test, and favour smooth kernels.
/// </summary>
internal sealed class LinearFit
{
    private const int ShiftTerm = TransferCurve.Terms;
    private const double ShiftVariance = 0.04;
    private const double WideVariance = 4;

    private readonly BandMatrix _gram;
    private readonly Variances _variances;
    private readonly Readings _readings;
    private readonly double[] _coefficients;
    private readonly double[] _termShares;

    public LinearFit(LevelSums sums, Readings readings, Variances variances)
    {
        (_gram, _readings, _variances) = (sums.Gram, readings, variances);
        double Variance(double slope, int input) => readings.IsUnknown[input] ? WideVariance : variances.OfInput(input, slope);
        double[] weights = [.. readings.Slopes.Select((slope, input) => 1 / Variance(slope, input))];
        double[][] inputTerms = [.. TransferCurve.TermsAt(readings.Values), readings.Slopes];
        double[] priors = [.. TransferCurve.Priors(variances.Bend), 1 / ShiftVariance, .. BiasRipple.Priors.Take(sums.Ripples.Length)];

        // Eliminate the inputs, whose equations are banded, and solve the few that are left.
        double precision = 1 / variances.Level;
        BandMatrix inputFactor = _gram.Cholesky(precision, weights);
        double[][] weighted = [.. inputTerms.Select(term => Multiply(term, weights))];
        double[][] couplings = [.. weighted.Select(term => Scale(term, -1))
            .Concat(sums.GatheredRipples.Select(term => Scale(term, precision)))
            .Select(inputFactor.SolveLower)];
        double[] target = inputFactor.SolveLower(Scale(sums.GatheredLevels, precision));
        var normal = new BandMatrix(priors.Length, priors.Length);
        _coefficients = new double[priors.Length];
        for (int row = 0, ripple = -inputTerms.Length; row < priors.Length; row++, ripple++)
        {
            double fromLevels = ripple < 0 ? 0 : precision * Vectors.Dot(sums.Ripples[ripple], sums.Levels);
            _coefficients[row] = fromLevels - Vectors.Dot(couplings[row], target);
            for (int column = 0; column <= row; column++)
            {
                double own = ripple < 0 ? Vectors.Dot(weighted[row], inputTerms[column])
                    : column < inputTerms.Length ? 0
                    : precision * sums.RippleProducts[ripple][column - inputTerms.Length];
                normal[row, column] = own - Vectors.Dot(couplings[row], couplings[column]);
            }
        }

        BandMatrix termFactor = normal.Cholesky(1, priors);
        termFactor.SolveUpper(termFactor.SolveLower(_coefficients));
        Inputs = inputFactor.SolveUpper(Combine(target, couplings, Scale(_coefficients, -1)));
        PinInputs = Combine(new double[Inputs.Length], inputTerms, _coefficients);
        _termShares = Shares(termFactor, priors);
        InputShares = Shares(inputFactor, weights);
    }

    /// <summary>What the kernel was fed, in the output's units, by both pins' account.</summary>
    public double[] Inputs { get; }

    /// <summary>The same by the ADC pin alone.</summary>
    public double[] PinInputs { get; }

    /// <summary>How much of each of <see cref="Inputs"/> the levels decided, from 0 to 1.</summary>
    public double[] InputShares { get; }

    /// <summary>The inputs that both pins tell of.</summary>
    public IEnumerable<int> Shown => _readings.Known.Where(input => InputShares[input] > 0.05);

    public TransferCurve Curve => new(_coefficients[..TransferCurve.Terms]);

    /// <summary>How much later the ADC read than was supposed.</summary>
    public double ShiftInputs => _coefficients[ShiftTerm];

    public double[] RippleSizes => _coefficients[(ShiftTerm + 1)..];

    /// <summary>How many terms the data decided, as against their priors.</summary>
    public double Freedoms => _termShares.Sum();

    public double BendVariance => _coefficients[2..ShiftTerm].Sum(Square) / Math.Max(0.1, _termShares[2..ShiftTerm].Sum());

    public static double[] Combine(double[] start, double[][] terms, double[] sizes)
    {
        foreach (var (term, size) in terms.Zip(sizes))
        {
            Vectors.AddScaled(start, size, term);
        }

        return start;
    }

    /// <summary>How far the ADC's reading was from its pin.</summary>
    public double Miss(int input) => Inputs[input] - PinInputs[input];

    /// <summary>-2 log likelihood, less a constant, with a charge for each term, unknown input and stray reading.</summary>
    public double Score(double levelSquares, int levels)
    {
        // The determinant takes an unknown input for an ordinary one. Otherwise the kernel that meets the fewest would win by that alone.
        double[] weights = [.. _readings.Slopes.Select((slope, input) => 1 / _variances.OfInput(input, slope))];
        double determinant = _gram.Cholesky(1 / _variances.Level, weights).LogDeterminant - weights.Sum(Math.Log);
        double inputs = Enumerable.Range(0, weights.Length)
            .Sum(input => _readings.IsUnknown[input] ? 2 * InputShares[input] : weights[input] * Square(Miss(input)));
        double charges = (2 * Freedoms) + (Strays.Charge * _variances.Strays.Count);
        return (levels * Math.Log(_variances.Level)) + (levelSquares / _variances.Level) + determinant + inputs + charges;
    }

    private static double[] Shares(BandMatrix factor, double[] priors) =>
        Array.ConvertAll(Multiply(factor.InverseDiagonal(), priors), kept => Math.Clamp(1 - kept, 0, 1));

    private static double[] Scale(double[] values, double scale) => Array.ConvertAll(values, value => scale * value);

    private static double[] Multiply(double[] left, double[] right)
    {
        double[] product = new double[left.Length];
        for (int index = 0; index < product.Length; index++)
        {
            product[index] = left[index] * right[index];
        }

        return product;
    }
}
