namespace NanoUpsampler.DeviceTests
{
    /// <summary>
    /// Takes a test across kernels, factors and scalings. The whole product would take the interpreter too long, so the rarer
    /// kernels and scalings take turns.
    /// </summary>
    internal static class Sweep
    {
        public delegate void TableCheck(KernelTable table);

        public delegate void CaseCheck(Case sample);

        public static void Tables(TableCheck check)
        {
            // Either side of each width that the tuned paths unroll.
            int[] factors = { 1, 2, 3, 5, 8, 6, 16, 17, 4, 32, 33, 64 };
            string[] names = Kernels.Names();
            for (int kernel = 0; kernel < names.Length; kernel++)
            {
                string name = names[kernel];
                int stride = name is "hold" or "linear" or "min-norm" or "lagrange4" or "halfband" ? 1 : 5;
                for (int turn = kernel % stride; turn < factors.Length; turn += stride)
                {
                    if (Kernels.Suits(name, factors[turn]))
                    {
                        check(Kernels.Build(name, factors[turn]));
                    }
                }
            }
        }

        /// <summary>Each table on the board's two widths, and with one other scaling.</summary>
        public static void Cases(CaseCheck check)
        {
            Scaling[] others =
            {
                new(12, 8),
                new(8, 8, Scaling.MidBias),
                new(12, 16),
                new(16, 16, Scaling.MidBias),
                new(12, 8, 1900, 2_500_000),
                new(12, 12, 2500, 333_333),
                new(16, 8, 0, Scaling.MaxGain),
                new(12, 16, Scaling.AutoBias, Scaling.FitGain),
                new(8, 16, 255, Scaling.FitGain),
                new(12, 8, Scaling.AutoBias, 1_250_000),
                new(12, 16, 2100, 700_000),
            };
            int turn = 0;
            Tables(table =>
            {
                check(new Case(table, new Scaling(12, 8, Scaling.MidBias)));
                check(new Case(table, new Scaling(12, 16, Scaling.MidBias)));
                check(new Case(table, others[turn++ % others.Length]));
            });
        }
    }
}
