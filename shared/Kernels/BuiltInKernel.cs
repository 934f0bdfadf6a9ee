namespace NanoUpsampler
{
    /// <summary>One entry of <see cref="Kernels.All"/>.</summary>
    internal sealed class BuiltInKernel
    {
        public readonly string Name;
        public readonly KernelForm Form;

        /// <summary>It has the table of an earlier entry, under another name.</summary>
        public bool IsAlias;

        public bool NeedsPowerOfTwo;

        /// <summary>The points of the Lagrange polynomial that can stand in for it at any ratio, or 0.</summary>
        public int BasePoints;

        private readonly Builder _builder;
        private readonly int _order;

        public BuiltInKernel(string name, Builder builder, int order = 0, KernelForm form = KernelForm.Table)
        {
            Name = name;
            _builder = builder;
            _order = order;
            Form = form;
        }

        /// <summary>Gives a symmetric impulse response in Q30. The order is a CIC's stages or a polynomial's base points.</summary>
        public delegate long[] Builder(int order, int factor);

        /// <returns>Why it cannot work at this factor, or null if it can.</returns>
        public string Refusal(int factor) => NeedsPowerOfTwo && (factor & (factor - 1)) != 0
            ? $"{Name} doubles the rate at each stage, so its factor must be a power of two (2, 4, 8, 16, 32 or 64), not {factor}."
            : null;

        public KernelTable Build(int factor)
        {
            RefusedException.ThrowIfAny(Refusal(factor));
            long[] impulse = _builder(_order, factor);
            return new KernelTable(Name, factor, TableRounding.Round(impulse, factor), impulse.Length - 1) { Order = _order, Form = Form };
        }
    }
}
