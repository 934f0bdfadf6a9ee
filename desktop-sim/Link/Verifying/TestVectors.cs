namespace NanoUpsampler.Link.Verifying;

/// <summary>ADC codes to send through one kernel with one scaling.</summary>
internal sealed record TestVector(Settings Settings, KernelTable Table, int[] AdcCodes)
{
    /// <summary>What the desktop makes of them: by the plain path, unless the kernel has a form of its own.</summary>
    public int[] Expected()
    {
        Upsampler upsampler = Table.Form == KernelForm.Table
            ? new PlainUpsampler(new ScaledWeights(Table, Settings.Scaling))
            : Upsampler.Create(Table, Settings.Scaling);
        ushort[] outputs = new ushort[AdcCodes.Length * Table.Factor];
        upsampler.Process(Array.ConvertAll(AdcCodes, code => (ushort)code), AdcCodes.Length, outputs);
        return Array.ConvertAll(outputs, code => (int)code);
    }
}

/// <summary>Chooses the vectors, the same on every run. The serial line's time is what limits them.</summary>
internal static class TestVectors
{
    private const int Top = Settings.TopAdcCode;
    private const int Middle = (Top + 1) / 2;

    // What fits one line of the console, and one reply.
    private const int MostCodes = 38;
    private const int MostOutputs = 1024;

    // Two pairs, each with both widths, and with one gain at which every kernel saturates.
    private static readonly Settings[] Rounds =
    [
        new("", 5, UsesI2s: false, Scaling.AutoBias, Scaling.UnitGain, RateHz: 1),
        new("", 3, UsesI2s: true, Scaling.MidBias, 1_250_000, RateHz: 1),
        new("", 4, UsesI2s: false, Bias: 1800, 1_700_000, RateHz: 1),
        new("", 3, UsesI2s: true, Scaling.AutoBias, Scaling.FitGain, RateHz: 1),
    ];

    // The most used kernels get both pairs and more factors. The others get one pair each.
    private static readonly string[] Thorough = ["hold", "linear", "min-norm", "lagrange4"];
    private static readonly int[] MoreFactors = [1, 8, 33];

    public static List<TestVector> For(BoardKernels available, Settings playing)
    {
        IEnumerable<Settings> builtIn =
            from kernel in available.BuiltIn.Index()
            from round in Thorough.Contains(kernel.Item)
                ? Rounds.Concat(MoreFactors.Select(factor => Rounds[0] with { Factor = factor }))
                : Rounds.Skip(kernel.Index % 2 * 2).Take(2)
            select round with { Kernel = kernel.Item, Factor = NextFactorThatSuits(kernel.Item, round.Factor) };
        IEnumerable<Settings> user = available.UserTable is KernelTable table
            ? Rounds.Select(round => round with { Kernel = Settings.UserKernel, Factor = table.Factor })
            : [];

        var noise = new Random(1);
        return
        [
            .. from settings in builtIn.Concat(user).Prepend(playing)
               let kernel = settings.PlaysUserTable ? available.UserTable
                   : available.BuiltIn.Contains(settings.Kernel) ? Kernels.Build(settings.Kernel, settings.Factor)
                   : null
               where kernel is not null
               select new TestVector(settings, kernel, Codes(kernel, noise)),
        ];
    }

    private static int NextFactorThatSuits(string kernel, int from) =>
        Enumerable.Range(from, KernelTable.MaxFactor).First(factor => Kernels.Suits(kernel, factor));

    // Small noise, where nothing can clip; steps between the rails; and noise at full scale, until the oldest tap has had its share.
    private static int[] Codes(KernelTable table, Random noise)
    {
        int[] opening = [.. Enumerable.Range(0, 3).Select(_ => Middle + noise.Next(-300, 300)), Top, Top, 0, 0];
        int count = Math.Min(Math.Min(opening.Length + Math.Max(table.Taps, 3), MostCodes), MostOutputs / table.Factor);
        return [.. opening, .. Enumerable.Range(0, count - opening.Length).Select(_ => noise.Next(Top + 1))];
    }
}
