namespace NanoUpsampler.Scope;

/// <summary>
/// A symmetric matrix that is zero beyond a band about its diagonal, so that it solves in linear time. Math.NET has no such
/// solver.
/// </summary>
/// <param name="size">Rows.</param>
/// <param name="width">Entries in a row, from the diagonal leftwards.</param>
internal sealed class BandMatrix(int size, int width)
{
    private readonly double[] _entries = new double[size * width];

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref _entries[(row * width) + row - column];

    /// <summary>Of the matrix that this is the Cholesky factor of.</summary>
    public double LogDeterminant => 2 * Enumerable.Range(0, size).Sum(row => Math.Log(this[row, row]));

    public void AddOuterProduct(int first, double[] values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                this[first + row, first + column] += values[row] * values[column];
            }
        }
    }

    /// <summary>The lower triangle L with LLᵀ = <paramref name="scale"/> × this + <paramref name="diagonal"/>.</summary>
    public BandMatrix Cholesky(double scale, double[] diagonal)
    {
        var factor = new BandMatrix(size, width);
        for (int row = 0; row < size; row++)
        {
            for (int column = First(row); column <= row; column++)
            {
                double sum = scale * this[row, column];
                for (int inner = First(row); inner < column; inner++)
                {
                    sum -= factor[row, inner] * factor[column, inner];
                }

                // This matrix is never negative, though rounding can make it seem so.
                factor[row, column] = column < row
                    ? sum / factor[column, column]
                    : Math.Sqrt(Math.Max(sum + diagonal[row], diagonal[row] / 2));
            }
        }

        return factor;
    }

    /// <summary>For a Cholesky factor: replaces b with L⁻¹b.</summary>
    public double[] SolveLower(double[] values)
    {
        for (int row = 0; row < size; row++)
        {
            double sum = values[row];
            for (int column = First(row); column < row; column++)
            {
                sum -= this[row, column] * values[column];
            }

            values[row] = sum / this[row, row];
        }

        return values;
    }

    /// <summary>For a Cholesky factor: replaces b with L⁻ᵀb.</summary>
    public double[] SolveUpper(double[] values)
    {
        for (int row = size - 1; row >= 0; row--)
        {
            values[row] /= this[row, row];
            for (int column = First(row); column < row; column++)
            {
                values[column] -= this[row, column] * values[row];
            }
        }

        return values;
    }

    /// <summary>For a Cholesky factor: the diagonal of (LLᵀ)⁻¹, by Takahashi's recurrence.</summary>
    public double[] InverseDiagonal()
    {
        var inverse = new BandMatrix(size, width);
        for (int column = size - 1; column >= 0; column--)
        {
            int last = Math.Min(size - 1, column + width - 1);
            for (int row = last; row >= column; row--)
            {
                double sum = row == column ? 1 / this[column, column] : 0;
                for (int inner = column + 1; inner <= last; inner++)
                {
                    sum -= this[inner, column] * inverse[Math.Max(row, inner), Math.Min(row, inner)];
                }

                inverse[row, column] = sum / this[column, column];
            }
        }

        return [.. Enumerable.Range(0, size).Select(row => inverse[row, row])];
    }

    private int First(int row) => Math.Max(0, row - width + 1);
}
