using System.Text.Json;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Verifying;

namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class VerifyTests
{
    [TestMethod]
    public void EveryKernelAndTheUsersTablePassAndTheSettingsStay()
    {
        using var board = new LiveBoard();
        board.Ask("TABL:BEG 2,2,3;DATA 9000000,16777216,7000000;END;:CONF parabola,7,DAC,2000,0.9,123;*OPC?");
        JsonElement result = board.Device("verify", "--json").Succeeded().Json;
        Assert.IsTrue(result.GetProperty("passed").GetBoolean());
        CollectionAssert.AreEquivalent(Kernels.Names().Append("user").ToArray(), result.GetProperty("kernels").Deserialize<string[]>());
        Assert.AreEqual("parabola,7,DAC,2000,0.9,123", board.Ask("CONF?"));
    }

    [TestMethod]
    public void OneWrongCodeFailsAndIsNamed()
    {
        using var board = new LiveBoard();
        int right = -1;
        using var liar = MockBoard.Before(board, (line, reply) =>
        {
            if (!line.StartsWith("PROC? linear,", StringComparison.Ordinal))
            {
                return reply;
            }

            string[] codes = reply.Split(',');
            right = int.Parse(codes[7], null);
            codes[7] = $"{right + 1}";
            return string.Join(',', codes);
        });
        ToolResult result = liar.Device("verify");
        Assert.AreEqual(1, result.ExitCode);
        Assert.Contains("FAILED   With linear", result.Out);
        Assert.Contains($"output 7 is {right + 1} on the board and {right} on the desktop", result.Out);
    }

    [TestMethod]
    public void SettingsThatStrayFailAndArePutBack()
    {
        using var board = new LiveBoard();
        using (var real = new RawClient(board.Port))
        using (var meddler = new MockBoard(line => line.StartsWith("KERN:CAT?", StringComparison.Ordinal)
            ? real.Ask("KERN hold;*OPC?") is "1" ? "hold,future;0,\"No error\"\n" : null
            : real.Ask(line) + "\n"))
        {
            ToolResult result = meddler.Device("verify");
            Assert.AreEqual(1, result.ExitCode);
            Assert.Contains("put back", result.Out);
            Assert.Contains("future", result.Error);
        }

        Assert.AreEqual("min-norm", board.Ask("KERN?"));
    }

    [TestMethod]
    public void EveryKernelIsTriedAtBothWidthsWithOutputsThatSaturateAndOutputsThatDoNot()
    {
        var playing = new Settings("hold", 5, false, Scaling.AutoBias, Scaling.UnitGain, 200);
        foreach (var vectors in TestVectors.For(new(Kernels.Names(), [], null), playing).GroupBy(vector => vector.Settings.Kernel))
        {
            Assert.HasCount(2, vectors.DistinctBy(vector => vector.Settings.UsesI2s), vectors.Key);
            TestVector loud = vectors.First(vector => vector.Settings.GainPpm > Scaling.UnitGain);
            int top = (1 << loud.Settings.Scaling.OutBits) - 1;
            Assert.Contains(code => code == 0 || code == top, loud.Expected(), vectors.Key);
            Assert.Contains(code => code > 0 && code < top, loud.Expected(), vectors.Key);
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(64)]
    public void TheLargestTablesVectorsFitTheConsole(int factor)
    {
        var table = new KernelTable("user", factor, [.. Enumerable.Repeat(1 << 19, 32 * factor)], 0);
        foreach (TestVector vector in TestVectors.For(new([], [], table), new("user", factor, true, 4095, 3_999_999, 1)))
        {
            Assert.IsLessThanOrEqualTo(ScpiClient.LongestCommand,
                RemoteBoard.ProcessQuery(vector.Settings, [.. vector.AdcCodes.Select(_ => 4095)]).Length);
            Assert.IsLessThanOrEqualTo(1024, vector.Expected().Length);
        }
    }
}
