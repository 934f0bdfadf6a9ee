namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class SerialTests
{
    [TestMethod]
    public void TheVerbsWorkOverAPseudoTerminal()
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard();
        using var port = new PseudoTerminal(board.Port);
        port.Device("set", "--kernel", "lagrange4", "--factor", "3").Succeeded();
        Assert.AreEqual("lagrange4", port.Device("status", "--json").Succeeded().Json.GetProperty("kernel").GetString());
        port.Device("record", "-o", folder.PathOf("bench.json")).Succeeded();
        Assert.Contains("all 1200 of the board's DAC codes", Tool.Run("run", folder.PathOf("bench.json")).Succeeded().Out);
        Assert.Contains("PASSED", port.Device("watch", "--seconds", "1").Succeeded().Out);
        Assert.Contains("hold", port.Device("bench", "--kernel", "hold").Succeeded().Out);
        Assert.Contains("PASSED", port.Device("verify").Succeeded().Out);
    }

    [TestMethod]
    public void ASilentPortGetsAdviceOnTheWiring()
    {
        using var mock = new MockBoard(_ => "");
        using var port = new PseudoTerminal(mock.Port);
        Tool.Run("device", "--port", port.Name, "--timeout", "0.5", "status").Refused("silent", "TX and RX");
    }

    [TestMethod]
    public void ABoardThatOpeningThePortResetsIsWaitedForBeyondTheTimeout()
    {
        const string BootLinesAtAnotherSpeed = "\u00FE\u0080x\0\u00F8";
        int asked = 0;
        using var mock = new MockBoard(line => line switch
        {
            "*IDN?" => ++asked switch
            {
                1 => $"ets Jul 29 2019 12:21:46\r\n\r\nNanoUpsampler 1.0.0\r\n{BootLinesAtAnotherSpeed}",
                < 7 => "",
                _ => "NanoUpsampler,mock,0,1.0.0\n",
            },
            _ => MockBoard.UsualReply(line),
        });
        using var port = new PseudoTerminal(mock.Port);
        var status = Tool.Run("device", "--port", port.Name, "--timeout", "5", "status", "--json").Succeeded().Json;
        Assert.AreEqual("NanoUpsampler,mock,0,1.0.0", status.GetProperty("identity").GetString());
    }

    [TestMethod]
    public void AnAdapterThatIsPulledOutIsLost()
    {
        using var mock = new MockBoard(line => line.StartsWith("CONF?", StringComparison.Ordinal) ? null : MockBoard.UsualReply(line));
        using var port = new PseudoTerminal(mock.Port);
        Tool.Run("device", "--port", port.Name, "status").Refused("lost");
    }

    [TestMethod]
    public void APortThatIsUnpluggedAndComesBackOpensAgain()
    {
        using var folder = new TempFolder();
        string name = folder.PathOf("port");
        string[] status = ["device", "--port", name, "--timeout", "60", "status"];
        foreach (bool isPulledOut in new[] { true, false })
        {
            using var mock = new MockBoard(line => isPulledOut && line != "*IDN?" ? null : MockBoard.UsualReply(line));
            using var port = new PseudoTerminal(mock.Port);
            File.CreateSymbolicLink(name, port.Name);
            Assert.AreEqual(isPulledOut ? 2 : 0, Tool.Run(status).ExitCode);
            File.Delete(name);
            Tool.Run(status).Refused("no serial port");
        }
    }
}
