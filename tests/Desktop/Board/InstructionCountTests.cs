using NanoUpsampler.Board;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>On nanoCLR time follows the count of IL instructions, so these catch a slowdown with no clock and no nanoCLR.</summary>
[TestClass]
public sealed class InstructionCountTests(TestContext context)
{
    private const int Block = 256;

    [TestMethod]
    [DataRow("hold", 8, 8, Scaling.MidBias, 3.1)]
    [DataRow("linear", 8, 8, Scaling.MidBias, 15.4)]
    [DataRow("min-norm", 8, 8, Scaling.MidBias, 17.5)]
    [DataRow("min-norm", 5, 8, Scaling.MidBias, 20.0)]
    [DataRow("min-norm", 32, 8, Scaling.MidBias, 15.3)]
    [DataRow("min-norm", 8, 16, Scaling.MidBias, 17.5)]
    [DataRow("min-norm", 8, 8, Scaling.AutoBias, 22.1)]
    [DataRow("lagrange4", 8, 8, Scaling.MidBias, 22.0)]
    [DataRow("lagrange8", 8, 8, Scaling.MidBias, 94.0)]
    public void ABlockStaysWithinItsBudget(string kernel, int factor, int outBits, int bias, double instructionsPerOutput)
    {
        var process = MeteredUpsampler(kernel, factor, outBits, bias);
        ushort[] tone = [.. Enumerable.Range(0, Block).Select(n => (ushort)(2048 + (0.7 * 2047 * double.SinPi(26.0 * n / Block))))];
        ushort[] output = new ushort[Block * factor];
        process(tone, Block, output);
        var meter = new Meter();
        meter.StartCounting();

        process(tone, Block, output);

        string what = $"{kernel} at {factor}, {outBits} bits, bias {bias}";
        AssertWithin(instructionsPerOutput, what, meter.Instructions / (double)output.Length);
        Assert.AreEqual(0, meter.Allocations);
    }

    [TestMethod]
    [DataRow("min-norm", 8, false, Scaling.AutoBias, 0.6, 57.5)]
    [DataRow("min-norm", 8, false, Scaling.MidBias, 0.6, 50.0)]
    [DataRow("min-norm", 8, false, Scaling.AutoBias, 2.0, 76.5)]
    [DataRow("min-norm", 32, true, Scaling.AutoBias, 0.6, 28.0)]
    public void ThePacedLoopStaysWithinItsBudgetAndAllocatesNothing(
        string kernel, int factor, bool usesI2s, int bias, double amplitude, double instructionsPerOutput)
    {
        using var rig = new Rig(BoardModel.Ideal, new Settings(kernel, factor, usesI2s, bias, Scaling.UnitGain, 1000), metered: true);
        rig.Signal = seconds => amplitude * double.SinPi(2 * 47 * seconds);

        // Each reading of the timer then finds its beat, which is one turn of the wait.
        rig.Chip.Clock.LongestSkipMicroseconds = int.MaxValue;
        Meter meter = rig.Run(1).Chip.Meter;
        var (instructions, allocations) = (meter.Instructions, meter.Allocations);
        rig.Run(1);

        string what = $"loop, {kernel} at {factor}, I2S {usesI2s}, bias {bias}, amplitude {amplitude}";
        AssertWithin(instructionsPerOutput, what, (meter.Instructions - instructions) / (1000.0 * factor));
        Assert.AreEqual(allocations, meter.Allocations);
    }

    [TestMethod]
    public void TheMeterCountsEachInstructionOnce()
    {
        // ldarg.0, ldfld, ldlen, conv.i4, ret.
        Type table = MeteredCode.Of(typeof(KernelTable));
        object hold = Activator.CreateInstance(table, "hold", 1, new[] { KernelTable.One }, 0)!;
        var meter = new Meter();
        meter.StartCounting();

        table.GetProperty(nameof(KernelTable.Length))!.GetValue(hold);

        Assert.AreEqual((5L, 0L), (meter.Instructions, meter.Surcharge));
    }

    private static Func<ushort[], int, ushort[], int> MeteredUpsampler(string kernel, int factor, int outBits, int bias)
    {
        object table = MeteredCode.Of(typeof(Kernels)).GetMethod(nameof(Kernels.Build))!.Invoke(null, [kernel, factor])!;
        object scaling = Activator.CreateInstance(MeteredCode.Of(typeof(Scaling)), 12, outBits, bias, Scaling.UnitGain)!;
        Type upsampler = MeteredCode.Of(typeof(Upsampler));
        object? made = upsampler.GetMethod(nameof(Upsampler.Create))!.Invoke(null, [table, scaling]);
        return upsampler.GetMethod(nameof(Upsampler.Process))!.CreateDelegate<Func<ushort[], int, ushort[], int>>(made);
    }

    // The lower bound keeps a budget from growing slack, and a meter that counts nothing from passing.
    private void AssertWithin(double budget, string what, double counted)
    {
        context.WriteLine($"{what}: {counted:0.0} instructions an output");
        Assert.IsInRange(0.85 * budget, budget, counted, what);
    }
}
