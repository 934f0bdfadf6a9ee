namespace NanoUpsampler
{
    /// <summary>
    /// The Lagrange polynomial through a window of 16-bit samples, as coefficients of μ, the offset from the window's anchor.
    /// </summary>
    /// <remarks>
    /// Coefficients are exact and scaled by 7!, below 2^30. μ is Q30 and at most 1, so Horner's products stay below 2^62.
    /// </remarks>
    internal sealed class FarrowPolynomial
    {
        /// <summary>7!, which every basis polynomial's denominator divides.</summary>
        public const int Scale = 5040;

        private readonly int[][] _branches;
        private readonly int[] _coefficients;

        public FarrowPolynomial(int points)
        {
            _coefficients = new int[points];
            _branches = new int[points][];
            for (int power = 0; power < points; power++)
            {
                _branches[power] = new int[points];
            }

            for (int age = 0; age < points; age++)
            {
                int[] basis = Basis(points, age);
                for (int power = 0; power < points; power++)
                {
                    _branches[power][age] = basis[power];
                }
            }
        }

        /// <summary>Fits the window whose newest sample is at <paramref name="newest"/>.</summary>
        public void Fit(int[] newestFirst, int newest)
        {
            int points = _branches.Length;
            for (int power = 0; power < points; power++)
            {
                int[] branch = _branches[power];
                int sum = 0;
                for (int age = 0; age < points; age++)
                {
                    sum += branch[age] * newestFirst[newest + age];
                }

                _coefficients[power] = sum;
            }
        }

        public long ValueAt(long mu)
        {
            long value = 0;
            for (int power = _coefficients.Length - 1; power >= 0; power--)
            {
                value = (((value * mu) + (FixedPoint.One / 2)) >> FixedPoint.Bits) + _coefficients[power];
            }

            return value;
        }

        // The sample of this age stands at μ = points / 2 - age. Multiplies out Π (μ - other) / (own - other).
        private static int[] Basis(int points, int age)
        {
            int[] product = new int[points];
            product[0] = 1;
            int denominator = 1;
            for (int other = 0; other < points; other++)
            {
                if (other != age)
                {
                    denominator *= other - age;
                    for (int power = points - 1; power >= 0; power--)
                    {
                        product[power] = (power > 0 ? product[power - 1] : 0) - (product[power] * ((points / 2) - other));
                    }
                }
            }

            for (int power = 0; power < points; power++)
            {
                product[power] *= Scale / denominator;
            }

            return product;
        }
    }
}
