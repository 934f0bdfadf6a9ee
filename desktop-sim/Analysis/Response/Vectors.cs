using System.Numerics;

namespace NanoUpsampler.Analysis;

/// <summary>Inner loops, with the vector instructions that MathNet's managed code does not use.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> sums = Vector<double>.Zero;
        int index = 0;
        for (; index + Vector<double>.Count <= left.Length; index += Vector<double>.Count)
        {
            sums += new Vector<double>(left[index..]) * new Vector<double>(right[index..]);
        }

        double sum = Vector.Sum(sums);
        for (; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>Adds a multiple of the source to the target, as far as the target goes.</summary>
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        int index = 0;
        for (; index + Vector<double>.Count <= target.Length; index += Vector<double>.Count)
        {
            (new Vector<double>(target[index..]) + (new Vector<double>(source[index..]) * scale)).CopyTo(target[index..]);
        }

        for (; index < target.Length; index++)
        {
            target[index] += scale * source[index];
        }
    }

    /// <summary>An orthonormal basis for the vectors, but for remainders shorter than <paramref name="tolerance"/>.</summary>
    public static List<double[]> Orthonormal(IEnumerable<double[]> vectors, double tolerance)
    {
        List<double[]> basis = [];
        foreach (double[] vector in vectors)
        {
            // Twice, since once leaves the rounding errors of a short remainder far from orthogonal.
            double[] rest = [.. vector];
            foreach (double[] unit in basis.Concat(basis))
            {
                AddScaled(rest, -Dot(rest, unit), unit);
            }

            double length = Math.Sqrt(Dot(rest, rest));
            if (length > tolerance)
            {
                basis.Add(Array.ConvertAll(rest, value => value / length));
            }
        }

        return basis;
    }
}
