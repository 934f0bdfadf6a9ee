namespace NanoUpsampler
{
    /// <summary>The built-in kernels, by name. A new one needs a name here and a builder in <see cref="Impulse"/>.</summary>
    public static class Kernels
    {
        /// <summary>Added to hold, linear or a CIC, this undoes its droop.</summary>
        public const string CompensatedSuffix = "+comp";

        private const string DirectSuffix = "-direct";
        private const string FarrowPrefix = "farrow";

        /// <summary>Lists every name that <see cref="Build"/> takes, the simplest first.</summary>
        public static string[] Names() => new[]
        {
            "hold", "linear", "min-norm", "parabola", "sinc-lobe", "sine-lobe",
            "lagrange2", "lagrange3", "lagrange4", "lagrange5", "lagrange6", "lagrange7", "lagrange8", "intfilt",
            "cic2", "cic3", "cic4", "cic5", "halfband",
            "hold+comp", "linear+comp", "cic2+comp", "cic3+comp", "cic4+comp", "cic5+comp",
            "cic2-direct", "cic3-direct", "cic4-direct", "cic5-direct",
            "farrow2", "farrow3", "farrow4", "farrow5", "farrow6", "farrow7", "farrow8",
        };

        /// <summary>Whether the named kernel can work at a factor from 1 to 64.</summary>
        public static bool Suits(string name, int factor) => name != "halfband" || HalfbandKernel.Suits(factor);

        /// <summary>Builds a kernel's table, the same bit for bit on every runtime.</summary>
        /// <exception cref="RefusedException">There is no such kernel, or it cannot work at this factor.</exception>
        public static KernelTable Build(string name, int factor)
        {
            KernelTable.CheckFactor(factor);
            CheckName(name);
            long[] impulse = Impulse(name, factor);
            return new KernelTable(name, factor, TableRounding.Round(impulse, factor), impulse.Length - 1)
            {
                Order = OrderOf(name),
                Form = name.EndsWith(DirectSuffix) ? KernelForm.CombsAndIntegrators
                    : name.StartsWith(FarrowPrefix) ? KernelForm.Farrow
                    : KernelForm.Table,
            };
        }

        // Each builder gives a symmetric response in Q30.
        private static long[] Impulse(string name, int factor) => name switch
        {
            "min-norm" => LobeKernels.Build(LobeKernels.MinNorm, factor),
            "parabola" => LobeKernels.Build(LobeKernels.Parabola, factor),
            "sinc-lobe" => LobeKernels.Build(LobeKernels.SincLobe, factor),
            "sine-lobe" => LobeKernels.Build(LobeKernels.SineLobe, factor),
            "halfband" => HalfbandKernel.Build(factor),
            _ when name.EndsWith(CompensatedSuffix) => DroopCompensation.Build(OrderOf(name), factor),
            _ when name is "hold" or "linear" || name.StartsWith("cic") => CicKernel.Build(OrderOf(name), factor),
            _ => LagrangeKernel.Build(OrderOf(name), factor),
        };

        // The digit in the name, or the one that the name stands for.
        private static int OrderOf(string name)
        {
            for (int index = 0; index < name.Length; index++)
            {
                if (name[index] is >= '0' and <= '9')
                {
                    return name[index] - '0';
                }
            }

            return name == "intfilt" ? 3 : name.StartsWith("hold") ? 1 : 2;
        }

        private static void CheckName(string name)
        {
            foreach (string known in Names())
            {
                if (known == name)
                {
                    return;
                }
            }

            throw new RefusedException(
                $"There is no kernel '{name}'. Choose hold, linear, min-norm, parabola, sinc-lobe, sine-lobe, lagrange2 to lagrange8, intfilt, "
                + "cic2 to cic5, halfband, farrow2 to farrow8, cic2-direct to cic5-direct, or hold, linear or cic2 to cic5 with +comp.");
        }
    }
}
