namespace NanoUpsampler.DeviceTests
{
    /// <summary>One kernel at one factor with one scaling, and the ways to run it.</summary>
    internal sealed class Case
    {
        public Case(KernelTable table, Scaling scaling)
        {
            Table = table;
            Scaling = scaling;
            Label = $"{table.Name} at {table.Factor}, {scaling.InBits} to {scaling.OutBits} bits, "
                + $"bias {scaling.Bias}, gain {scaling.GainPpm}";
        }

        public KernelTable Table { get; }

        public Scaling Scaling { get; }

        public string Label { get; }

        public int Factor => Table.Factor;

        public int Top => Scaling.InTop;

        /// <summary>With a bias that moves, and matters, no formula gives the outputs.</summary>
        public bool TracksBias => Scaling.Bias == Scaling.AutoBias && !Table.PassesDc;

        /// <summary>Cuts the input into blocks of this size, each in an array of its own.</summary>
        public static ushort[] Run(Upsampler upsampler, ushort[] input, int blockSize = int.MaxValue)
        {
            ushort[] output = new ushort[input.Length * upsampler.Factor];
            for (int at = 0; at < input.Length;)
            {
                ushort[] block = Codes.Slice(input, at, input.Length - at < blockSize ? input.Length - at : blockSize);
                ushort[] outputs = new ushort[block.Length * upsampler.Factor];
                System.Array.Copy(outputs, 0, output, at * upsampler.Factor, upsampler.Process(block, block.Length, outputs));
                at += block.Length;
            }

            return output;
        }

        public Upsampler New() => Upsampler.Create(Table, Scaling);

        public Upsampler NewPlain() => new PlainUpsampler(new ScaledWeights(Table, Scaling));

        public ushort[] Run(ushort[] input, int blockSize = int.MaxValue) => Run(New(), input, blockSize);
    }
}
