using MathNet.Numerics.LinearAlgebra;

namespace NanoUpsampler.Analysis;

/// <summary>Gathers a sum's gradient and curvature at one point, and finds the step to the bottom of that bowl.</summary>
internal sealed class NewtonStep(double[] point)
{
    // Of the diagonal: just enough to keep rounding from making the matrix indefinite.
    private const double Damping = 1e-13;

    private readonly double[] _gradient = new double[point.Length - 1];
    private readonly double[][] _lowerHessian = [.. Enumerable.Range(1, point.Length - 1).Select(length => new double[length])];

    /// <summary>Adds weight × function.</summary>
    public void Add(Quadratic function, double weight) => Add(function, weight, function.Gradient(point));

    /// <summary>Adds -log(-constraint), which rises without bound as the constraint nears 0 from below.</summary>
    public void AddBarrier(Quadratic constraint)
    {
        double weight = -1 / constraint.At(point);
        double[] gradient = constraint.Gradient(point);
        Add(constraint, weight, gradient);
        AddOuterProduct(gradient, weight * weight);
    }

    /// <returns>The step, and how fast the sum falls along it at first.</returns>
    public (double[] Step, double Slope) Solve()
    {
        // An unknown that nothing depends on gets a 1, and so stays where it is.
        var hessian = Matrix<double>.Build.Dense(_gradient.Length, _gradient.Length, (row, column) =>
            row != column ? _lowerHessian[Math.Max(row, column)][Math.Min(row, column)]
            : _lowerHessian[row][row] == 0 ? 1
            : _lowerHessian[row][row] * (1 + Damping));
        double[] step = [.. -hessian.Cholesky().Solve(Vector<double>.Build.Dense(_gradient)), 0];
        return (step, -Vectors.Dot(_gradient, step));
    }

    private void Add(Quadratic function, double weight, double[] gradient)
    {
        Vectors.AddScaled(_gradient, weight, gradient);
        foreach (double[] row in function.Squares)
        {
            AddOuterProduct(row, 2 * weight);
        }
    }

    private void AddOuterProduct(double[] vector, double weight)
    {
        for (int row = 0; row < _lowerHessian.Length; row++)
        {
            if (vector[row] != 0)
            {
                Vectors.AddScaled(_lowerHessian[row], weight * vector[row], vector);
            }
        }
    }
}
