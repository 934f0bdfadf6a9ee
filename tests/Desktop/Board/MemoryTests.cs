using System.Reflection;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

/// <summary>Adds up the arrays that the running firmware can reach, at the sizes that they have on the board.</summary>
[TestClass]
public sealed class MemoryTests(TestContext context)
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private const int BudgetBytes = 32 * 1024;

    // nanoCLR's heap is in blocks of 12 bytes. An array has two of header, and a reference in one takes a whole block.
    private const int BlockBytes = 12;

    [TestMethod]
    [DataRow("*RST")]
    [DataRow("CONF hold,16,DAC,AUTO,1,200;REC:STAR")]
    [DataRow("CONF halfband,64,DAC,AUTO,1,200;REC:STAR")]
    [DataRow("CONF halfband,64,DAC,AUTO,1,200;REC:STAR;:STR:STAR")]
    [DataRow("CONF halfband,64,I2S,AUTO,1,500;REC:STAR")]
    [DataRow("CONF cic5+comp,63,I2S,AUTO,1,500;REC:STAR")]
    [DataRow("CONF min-norm,1,I2S,AUTO,1,2500;REC:STAR")]
    public void TablesAndBuffersStayWithinTheBudget(string commands)
    {
        using var rig = new Rig(BoardModel.Ideal);
        rig.Obey(commands);

        AssertWithinBudget(rig, commands);
    }

    [TestMethod]
    [DataRow(64, 1024, "user,64,I2S,AUTO,1,500")]
    [DataRow(32, 1024, "user,32,I2S,AUTO,1,1000")]
    [DataRow(32, 1024, "halfband,64,I2S,AUTO,1,500")]
    public void SoDoTheyWithACalibrationAndTheLargestUserTable(int factor, int length, string configuration)
    {
        using var rig = new Rig(BoardModel.Ideal);
        rig.Obey($"TABL:BEG {factor},0,{length}");
        foreach (int[] weights in Enumerable.Repeat(1, length).Chunk(64))
        {
            rig.Obey($"TABL:DATA {string.Join(',', weights)}");
        }

        rig.Chip.HasJumper = true;
        rig.Obey($"TABL:END;CONF {configuration};CAL:RUN;:REC:STAR");

        AssertWithinBudget(rig, $"calibrated, {length} weights loaded, {configuration}");
    }

    [TestMethod]
    public void ALargerTableIsRefusedForTheBoardButServesTheDesktop()
    {
        using var folder = new TempFolder();
        string[] kernel = [folder.Write("fir.txt", string.Join(' ', Enumerable.Repeat("0.0588", 17 * 64))), "--factor", "64"];

        Tool.Run(["run", "--kernel", .. kernel]).Refused("memory", "16 taps");
        Tool.Run(["table", .. kernel, "--format", "cs"]).Refused("memory");
        Tool.Pipe("1", ["codes", "--kernel", .. kernel]).Succeeded();
    }

    private void AssertWithinBudget(Rig rig, string what)
    {
        int bytes = ArrayBytes(rig.Chip.Probe!.Target, new HashSet<object>(ReferenceEqualityComparer.Instance));
        context.WriteLine($"{what}: {bytes} bytes of arrays");
        Assert.IsInRange(BudgetBytes / 4, BudgetBytes, bytes, what);
    }

    private static int ArrayBytes(object? item, HashSet<object> seen) => item switch
    {
        null or string or ValueType => 0,
        _ when !seen.Add(item) => 0,
        object?[] references => ((2 + references.Length) * BlockBytes) + references.Sum(element => ArrayBytes(element, seen)),
        Array numbers => (2 + ((Buffer.ByteLength(numbers) + BlockBytes - 1) / BlockBytes)) * BlockBytes,
        Delegate call => ArrayBytes(call.Target, seen),
        _ when item.GetType().Assembly == typeof(Chip).Assembly => 0,
        _ => Fields(item.GetType()).Sum(field => ArrayBytes(field.GetValue(field.IsStatic ? null : item), seen)),
    };

    private static IEnumerable<FieldInfo> Fields(Type? type) => type is null
        ? []
        : type.GetFields(OwnFields).Concat(Fields(type.BaseType));
}
