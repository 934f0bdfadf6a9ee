namespace NanoUpsampler.Tests.Conversion;

/// <summary>What a conversion must give, from the board's own streaming code.</summary>
internal static class BoardCode
{
    private const int Middle = 32768;

    public static short[] Rough(int count, int seed) => [.. Codes.Rough(count, 16, seed).Select(code => (short)(code - Middle))];

    public static short[] Interleave(IReadOnlyList<short[]> channels) =>
        [.. Enumerable.Range(0, channels[0].Length).SelectMany(frame => channels.Select(channel => channel[frame]))];

    /// <summary>The upsampler's outputs, with its own delay taken out and another put in. The ends of the input are repeated.</summary>
    public static short[] Upsample(KernelTable table, Scaling scaling, short[] input, int delayOutputs = 0)
    {
        int margin = table.Taps + Math.Abs(delayOutputs);
        short[] padded = [.. Enumerable.Repeat(input[0], margin), .. input, .. Enumerable.Repeat(input[^1], margin)];
        ushort[] codes = Upsampler.Create(table, scaling).Run(ToCodes(padded));
        return ToSamples(codes.AsSpan((margin * table.Factor) + table.LeadOutputs - delayOutputs, input.Length * table.Factor));
    }

    /// <summary>The resampler's first outputs, with the last input repeated until they have come.</summary>
    public static short[] Resample(FarrowResampler resampler, short[] input, int outputs)
    {
        var codes = new List<ushort>();
        for (int index = 0; codes.Count < outputs; index++)
        {
            ushort[] fresh = new ushort[resampler.OutputsFor(1)];
            resampler.Process(ToCodes([input[Math.Min(index, input.Length - 1)]]), 1, fresh);
            codes.AddRange(fresh);
        }

        return ToSamples([.. codes.Take(outputs)]);
    }

    private static ushort[] ToCodes(short[] samples) => Array.ConvertAll(samples, sample => (ushort)(sample + Middle));

    private static short[] ToSamples(ReadOnlySpan<ushort> codes) => Array.ConvertAll(codes.ToArray(), code => (short)(code - Middle));
}
