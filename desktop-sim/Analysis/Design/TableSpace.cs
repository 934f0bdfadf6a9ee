namespace NanoUpsampler.Analysis;

/// <summary>The symmetric tables of one length whose phases sum to one: a start, plus any mix of orthonormal directions.</summary>
internal sealed class TableSpace
{
    // Between two inputs the best table is a band-limited curve, which a polynomial with this many terms follows to 1e-7.
    // That leaves some 170 unknowns in the largest table, not 1,000.
    private const int PolynomialTerms = 10;

    /// <param name="factor">Outputs for each input.</param>
    /// <param name="length">A multiple of the factor, or one less.</param>
    public TableSpace(int factor, int length)
    {
        Factor = factor;
        Start = [.. Enumerable.Range(0, length).Select(index => 1.0 / ((length - (index % factor) + factor - 1) / factor))];
        int fullPhases = length % factor == 0 ? factor : factor - 1;
        int terms = Math.Min(PolynomialTerms, fullPhases);
        List<double[]> shapes = [.. Enumerable.Range(0, terms).Select(degree => Chebyshev(degree, fullPhases))];
        if (fullPhases < factor)
        {
            // The phase that is one tap short follows no curve.
            shapes.Add([.. new double[fullPhases], 1]);
        }

        Directions = Vectors.Orthonormal(shapes.SelectMany(Moves), 1e-6);
    }

    public int Factor { get; }

    /// <summary>The table with the least energy: each phase's weights are equal.</summary>
    public double[] Start { get; }

    public IReadOnlyList<double[]> Directions { get; }

    public double[] At(ReadOnlySpan<double> mix)
    {
        double[] impulse = [.. Start];
        foreach (var (index, direction) in Directions.Index())
        {
            Vectors.AddScaled(impulse, mix[index], direction);
        }

        // Exactly symmetric, whatever the rounding.
        return [.. impulse.Zip(impulse.Reverse(), (weight, mirror) => (weight + mirror) / 2)];
    }

    private static double[] Chebyshev(int degree, int points) =>
        [.. Enumerable.Range(0, points).Select(point => Math.Cos(degree * Math.Acos((((2 * point) + 1.0) / points) - 1)))];

    // Moving weight from one tap to the next keeps each phase's sum, and mirroring the move keeps the symmetry.
    private IEnumerable<double[]> Moves(double[] shape)
    {
        for (int first = 0; first + Factor + shape.Length <= Start.Length; first += Factor)
        {
            double[] move = new double[Start.Length];
            Vectors.AddScaled(move.AsSpan(first, shape.Length), 1, shape);
            Vectors.AddScaled(move.AsSpan(first + Factor, shape.Length), -1, shape);
            yield return [.. move.Zip(move.Reverse(), (weight, mirror) => weight + mirror)];
        }
    }
}
