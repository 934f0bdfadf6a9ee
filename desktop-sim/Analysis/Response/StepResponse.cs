namespace NanoUpsampler.Analysis;

/// <summary>What a kernel makes of a step after a long steady input, by the exact formula and with the bias tracked.</summary>
internal sealed class StepResponse
{
    /// <summary>An output has settled once it stays within this share of the step from its final level.</summary>
    public const double SettledShare = 0.02;

    // The tracked bias has arrived by then.
    private const int Inputs = 2000;
    private const int Bits = 12;
    private const int LowCode = 1024;
    private const int StepCodes = 2048;

    private readonly int _factor;

    public StepResponse(Kernel kernel)
    {
        _factor = kernel.Factor;
        var exact = new ExactUpsampler(kernel, new Scaling(Bits, Bits), gain: 1);
        double[] codes = new double[Inputs * _factor];
        exact.Push(LowCode, codes);
        for (int input = 0; input < Inputs; input++)
        {
            exact.Push(LowCode + StepCodes, codes.AsSpan(input * _factor));
        }

        Shares = Array.ConvertAll(codes, code => (code - LowCode) / StepCodes);
    }

    /// <summary>Each output from the first reading of the new level on, with 0 for the old level and 1 for the new.</summary>
    public double[] Shares { get; }

    public double OvershootPercent => Math.Round(100 * (Shares.Max() - 1), 6);

    /// <summary>From the first reading of the new level, so the kernel's delay is in it.</summary>
    public double SettlingInputs => (Array.FindLastIndex(Shares, share => Math.Abs(share - 1) > SettledShare + 1e-9) + 1.0) / _factor;
}
