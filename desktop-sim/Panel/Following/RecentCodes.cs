namespace NanoUpsampler.Panel.Following;

/// <summary>The latest unbroken stretch of what a board plays.</summary>
/// <param name="Settings">What it plays with.</param>
/// <param name="Table">The kernel.</param>
/// <param name="History">The kernel's inputs: those that are shown, and earlier ones on which a second kernel can settle.</param>
/// <param name="Outputs">The factor's worth for each input that is shown, with the kernel's delay still in.</param>
internal sealed record RecentCodes(Settings Settings, KernelTable Table, int[] History, int[] Outputs)
{
    /// <summary>Enough for a spectrum, and soon replaced when the signal changes.</summary>
    public const int ShownInputs = 256;

    // The automatic bias needs this many to settle exactly, and is within half a step of the on-chip DAC after half as many.
    private const int SettlingInputs = 2000;

    public int[] Inputs => History[^(Outputs.Length / Settings.Factor)..];

    /// <summary>How many of the latest inputs have outputs that the start of this stretch no longer disturbs.</summary>
    public int SettledInputs
    {
        get
        {
            int settling = Settings.Bias == Scaling.AutoBias && !Table.PassesDc ? SettlingInputs / 2 : Table.Taps;
            return Math.Clamp(History.Length - settling, 0, Outputs.Length / Settings.Factor);
        }
    }

    public RecentCodes Append(int[] inputs, int[] outputs) => this with
    {
        History = Latest([.. History, .. inputs], ShownInputs + SettlingInputs),
        Outputs = Latest([.. Outputs, .. outputs], ShownInputs * Settings.Factor),
    };

    /// <summary>What the board would have made of the same inputs with another kernel.</summary>
    /// <exception cref="RefusedException">The kernel cannot work with these settings.</exception>
    public RecentCodes Through(KernelTable table)
    {
        ushort[] inputs = Array.ConvertAll(History, code => (ushort)code);
        ushort[] outputs = new ushort[inputs.Length * table.Factor];
        Upsampler.Create(table, Settings.Scaling).Process(inputs, inputs.Length, outputs);
        return this with { Table = table, Outputs = Array.ConvertAll(outputs[^Outputs.Length..], code => (int)code) };
    }

    private static int[] Latest(int[] codes, int count) => codes[^Math.Min(count, codes.Length)..];
}
