namespace NanoUpsampler
{
    /// <summary>The built-in kernels, by name.</summary>
    public static class Kernels
    {
        /// <summary>Added to hold, linear or a CIC, this undoes its droop.</summary>
        public const string CompensatedSuffix = "+comp";

        /// <summary>Lists every name that <see cref="Build"/> takes, the simplest first.</summary>
        public static string[] Names()
        {
            BuiltInKernel[] all = All();
            string[] names = new string[all.Length];
            for (int index = 0; index < all.Length; index++)
            {
                names[index] = all[index].Name;
            }

            return names;
        }

        /// <summary>Whether there is such a kernel, and it can work at this factor.</summary>
        public static bool Suits(string name, int factor) =>
            factor is >= 1 and <= KernelTable.MaxFactor && Find(name) is BuiltInKernel kernel && kernel.Refusal(factor) == null;

        /// <summary>Builds a kernel's table, the same bit for bit on every runtime.</summary>
        /// <exception cref="RefusedException">There is no such kernel, or it cannot work at this factor.</exception>
        public static KernelTable Build(string name, int factor)
        {
            KernelTable.CheckFactor(factor);
            return (Find(name) ?? throw NoSuchKernel(name)).Build(factor);
        }

        // Not a static field, which would hold the board's memory for ever and depend on the order of static constructors.
        internal static BuiltInKernel[] All() => new BuiltInKernel[]
        {
            new("hold", CicKernel.Build, 1),
            new("linear", CicKernel.Build, 2) { BasePoints = 2 },
            Lobe("min-norm", LobeKernels.MinNorm),
            Lobe("parabola", LobeKernels.Parabola),
            Lobe("sinc-lobe", LobeKernels.SincLobe),
            Lobe("sine-lobe", LobeKernels.SineLobe),
            Lagrange("lagrange2", 2, isAlias: true),
            Lagrange("lagrange3", 3),
            Lagrange("lagrange4", 4),
            Lagrange("lagrange5", 5),
            Lagrange("lagrange6", 6),
            Lagrange("lagrange7", 7),
            Lagrange("lagrange8", 8),
            Lagrange("intfilt", 3, isAlias: true),
            new("cic2", CicKernel.Build, 2) { IsAlias = true, BasePoints = 2 },
            new("cic3", CicKernel.Build, 3),
            new("cic4", CicKernel.Build, 4),
            new("cic5", CicKernel.Build, 5),
            new("halfband", HalfbandKernel.Build) { NeedsPowerOfTwo = true },
            new("hold+comp", DroopCompensation.Build, 1),
            new("linear+comp", DroopCompensation.Build, 2),
            new("cic2+comp", DroopCompensation.Build, 2) { IsAlias = true },
            new("cic3+comp", DroopCompensation.Build, 3),
            new("cic4+comp", DroopCompensation.Build, 4),
            new("cic5+comp", DroopCompensation.Build, 5),
            new("cic2-direct", CicKernel.Build, 2, KernelForm.CombsAndIntegrators),
            new("cic3-direct", CicKernel.Build, 3, KernelForm.CombsAndIntegrators),
            new("cic4-direct", CicKernel.Build, 4, KernelForm.CombsAndIntegrators),
            new("cic5-direct", CicKernel.Build, 5, KernelForm.CombsAndIntegrators),
            Lagrange("farrow2", 2, KernelForm.Farrow),
            Lagrange("farrow3", 3, KernelForm.Farrow),
            Lagrange("farrow4", 4, KernelForm.Farrow),
            Lagrange("farrow5", 5, KernelForm.Farrow),
            Lagrange("farrow6", 6, KernelForm.Farrow),
            Lagrange("farrow7", 7, KernelForm.Farrow),
            Lagrange("farrow8", 8, KernelForm.Farrow),
        };

        /// <returns>Null if no built-in kernel has this name.</returns>
        internal static BuiltInKernel Find(string name)
        {
            foreach (BuiltInKernel kernel in All())
            {
                if (kernel.Name == name)
                {
                    return kernel;
                }
            }

            return null;
        }

        private static BuiltInKernel Lobe(string name, LobeKernels.Shape shape) =>
            new(name, (_, factor) => LobeKernels.Build(shape, factor));

        private static BuiltInKernel Lagrange(string name, int points, KernelForm form = KernelForm.Table, bool isAlias = false) =>
            new(name, LagrangeKernel.Build, points, form) { BasePoints = points, IsAlias = isAlias };

        private static RefusedException NoSuchKernel(string name)
        {
            string choices = null;
            foreach (string known in Names())
            {
                choices = choices == null ? known : choices + ", " + known;
            }

            return new RefusedException($"There is no kernel '{name}'. Choose {choices}.");
        }
    }
}
