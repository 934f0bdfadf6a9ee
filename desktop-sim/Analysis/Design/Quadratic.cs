namespace NanoUpsampler.Analysis;

/// <summary>
/// A convex function of a point z: Linear·z + Σ (row·z)². A point's last element is always 1, which carries the constants.
/// </summary>
internal sealed record Quadratic(double[] Linear, params double[][] Squares)
{
    public double At(double[] point) => Vectors.Dot(Linear, point) + Squares.Sum(row => Math.Pow(Vectors.Dot(row, point), 2));

    public double[] Gradient(double[] point)
    {
        double[] gradient = [.. Linear];
        foreach (double[] row in Squares)
        {
            Vectors.AddScaled(gradient, 2 * Vectors.Dot(row, point), row);
        }

        return gradient;
    }
}
