namespace NanoUpsampler.DeviceTests
{
    /// <summary>The kernels and the contract in floating point, sharing no code with shared/. The board has no Math.</summary>
    internal static class Formulas
    {
        public const double Pi = 3.141592653589793;

        public static double Sine(double turns)
        {
            double angle = 2 * Pi * (turns - (int)turns);
            double sum = 0;
            double term = angle;
            for (int power = 1; power < 40; power += 2)
            {
                sum += term;
                term *= -angle * angle / ((power + 1) * (power + 2));
            }

            return sum;
        }

        /// <summary>The impulse response in time order. The half-band and compensated kernels have no formula but their table.</summary>
        public static double[] Impulse(KernelTable table)
        {
            string name = table.Name;
            if (name == "halfband" || name.EndsWith("+comp"))
            {
                return Weights(table);
            }

            if (name == "hold" || name.StartsWith("cic"))
            {
                return Boxcars(name == "hold" ? 1 : name[3] - '0', table.Factor);
            }

            int points = name == "intfilt" ? 3 : name.StartsWith("lagrange") || name.StartsWith("farrow") ? name[name.Length - 1] - '0' : 0;
            int reach = table.Factor == 1 ? 0 : points == 0 ? table.Factor - 1 : ((points * table.Factor) - ((points + 1) % 2)) / 2;
            double[] impulse = new double[(2 * reach) + 1];
            for (int n = 0; n <= reach; n++)
            {
                double t = (double)n / table.Factor;
                impulse[reach - n] = impulse[reach + n] = points == 0 ? Lobe(name, t) : Lagrange(points, t);
            }

            return impulse;
        }

        public static double[] Weights(KernelTable table)
        {
            double[] weights = new double[table.Length];
            for (int index = 0; index < weights.Length; index++)
            {
                weights[index] = (double)table[index] / KernelTable.One;
            }

            return weights;
        }

        /// <summary>The outputs before rounding and saturation, with a history that starts full of the first code.</summary>
        public static double[] Exact(double[] impulse, int factor, Scaling scaling, int gainPpm, ushort[] input)
        {
            int bias = scaling.Bias == Scaling.AutoBias ? input[0] : scaling.Bias;
            double middleOut = 1 << (scaling.OutBits - 1);
            double scale = gainPpm / 1e6 * (1 << scaling.OutBits) / (1 << scaling.InBits);
            double[] exact = new double[input.Length * factor];
            for (int output = 0; output < exact.Length; output++)
            {
                double sum = bias - (1 << (scaling.InBits - 1));
                for (int index = output % factor, at = output / factor; index < impulse.Length; index += factor, at--)
                {
                    sum += impulse[index] * (input[at < 0 ? 0 : at] - bias);
                }

                exact[output] = middleOut + (scale * sum);
            }

            return exact;
        }

        /// <summary>
        /// The weight of an input that lies t inputs from the output. Where the response jumps, it is the mean of both sides.
        /// </summary>
        public static double Lagrange(int points, double t)
        {
            const double Nudge = 1e-9;
            t = t < 0 ? -t : t;
            double shift = points % 2 / 2.0;
            return (Basis(points, (int)(t + shift + Nudge), t) + Basis(points, (int)(t + shift - Nudge), t)) / 2;
        }

        /// <summary>The square of the gain of a table, at f cycles an input.</summary>
        public static double Power(double[] weights, int factor, double f)
        {
            // Goertzel's recurrence.
            double twiceCosine = 2 * Sine(0.25 + (f / factor));
            double newer = 0;
            double older = 0;
            foreach (double weight in weights)
            {
                double next = weight + (twiceCosine * newer) - older;
                older = newer;
                newer = next;
            }

            return ((newer * newer) + (older * older) - (twiceCosine * newer * older)) / (factor * factor);
        }

        private static double Basis(int points, int anchor, double t)
        {
            int first = anchor - ((points - 1) / 2);
            double product = first > 0 ? 0 : 1;
            for (int point = first; point < first + points; point++)
            {
                product *= point == 0 ? 1 : (point - t) / point;
            }

            return product;
        }

        private static double Lobe(string name, double t) => name switch
        {
            "linear" => 1 - t,
            "min-norm" => 1 - (t / 2) - (t * t / 2),
            "parabola" => 1 - (t * t),
            "sinc-lobe" => t == 0 ? 1 : Sine(t / 2) / (Pi * t),
            "sine-lobe" => Sine((1 - t) / 4),
            _ => throw new System.ArgumentException("The tests have no formula for " + name),
        };

        private static double[] Boxcars(int stages, int factor)
        {
            double[] impulse = new double[(stages * (factor - 1)) + 1];
            impulse[0] = factor;
            for (int stage = 0; stage < stages; stage++)
            {
                // A boxcar is a running sum, less the same sum from one input earlier.
                for (int index = 1; index < impulse.Length; index++)
                {
                    impulse[index] += impulse[index - 1];
                }

                for (int index = impulse.Length - 1; index >= 0; index--)
                {
                    impulse[index] = (impulse[index] - (index < factor ? 0 : impulse[index - factor])) / factor;
                }
            }

            return impulse;
        }
    }
}
