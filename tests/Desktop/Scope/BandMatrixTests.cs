using MathNet.Numerics.LinearAlgebra;
using NanoUpsampler.Scope;

namespace NanoUpsampler.Tests.Scope;

[TestClass]
public sealed class BandMatrixTests
{
    [TestMethod]
    [DataRow(12, 1)]
    [DataRow(12, 4)]
    [DataRow(7, 7)]
    public void ItAgreesWithADenseMatrix(int size, int width)
    {
        var random = new Random(size + width);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() + 0.1)];
        var band = new BandMatrix(size, width);
        double[] diagonal = Draw(size);
        Matrix<double> dense = CreateMatrix.DenseOfDiagonalArray(diagonal);
        for (int first = 0; first + width <= size; first++)
        {
            double[] row = Draw(width);
            band.AddOuterProduct(first, row);
            Vector<double> padded = CreateVector.Dense(size, index => row.ElementAtOrDefault(index - first));
            dense += 3 * padded.OuterProduct(padded);
        }

        BandMatrix factor = band.Cholesky(3, diagonal);
        double[] target = Draw(size);

        Assert.AreEqual(Math.Log(dense.Determinant()), factor.LogDeterminant, 1e-9);
        Assert.IsLessThan(1e-9, (dense.Inverse().Diagonal() - CreateVector.Dense(factor.InverseDiagonal())).InfinityNorm());
        var solved = CreateVector.Dense(factor.SolveUpper(factor.SolveLower([.. target])));
        Assert.IsLessThan(1e-9, (dense.Solve(CreateVector.Dense(target)) - solved).InfinityNorm());
    }
}
