using System.Net;
using System.Net.Sockets;
using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Board;

namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class LinkFaultTests
{
    [TestMethod]
    [DataRow("no-such-port", "no serial port")]
    [DataRow("", "no serial port")]
    [DataRow("tcp:5025", "tcp:HOST:PORT")]
    [DataRow("tcp:", "tcp:HOST:PORT")]
    [DataRow("tcp:127.0.0.1:99999", "65535")]
    public void ABadPortIsRefused(string port, string words) => Tool.Run("device", "--port", port, "status").Refused(words);

    [TestMethod]
    public void AMissingPortOrVerbIsRefused()
    {
        Tool.Run("device", "status").Refused("--port");
        Tool.Run("device", "--port", "COM5").Refused("Choose from status, calibrate, set, record");
        Tool.Run("device", "status", "--prot", "COM5").Refused("--prot", "--port");
        Tool.Run("device", "--port", "no-such-port", "status", "--port", "nor-this").Refused("port");
    }

    [TestMethod]
    public void AFileIsNotTakenForAPortOrWrittenTo()
    {
        using var folder = new TempFolder();
        string path = folder.Write("notes.txt", "keep");
        Tool.Run("device", "--port", path, "status").Refused("serial port");
        Assert.AreEqual("keep", File.ReadAllText(path));
    }

    [TestMethod]
    public void ARefusedConnectionSaysHowToStartABoard()
    {
        // Bound, so that nothing else can take the port, but not listening.
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        DeviceTool.Run(((IPEndPoint)socket.LocalEndPoint!).Port, "status").Refused("refused", "upsampler board");
    }

    [TestMethod]
    public void ASilentDeviceIsNamedOnceTheTimeoutHasPassed()
    {
        var wire = new ScriptedWire(_ => "");
        wire.Device("--timeout", "2.5", "status").Refused("silent", "*IDN?");
        Assert.AreEqual(2.5, wire.Now.TotalSeconds, 0.15);
    }

    [TestMethod]
    public void ASweepThatOutlastsCtrlCIsNamedAsTheCauseOfTheSilence()
    {
        using var rig = new Rig(BoardModel.Esp32);
        using var interrupt = new CancellationTokenSource();
        rig.Chip.HasJumper = true;
        bool isSweeping = false;
        var wire = new ScriptedWire(line =>
        {
            isSweeping |= line.StartsWith("CAL:RUN", StringComparison.Ordinal);
            if (isSweeping)
            {
                interrupt.Cancel();
            }

            return isSweeping ? "" : rig.Ask(line) + "\n";
        });

        ToolResult calibrated = wire.Device(interrupt.Token, "calibrate");

        Assert.AreEqual(130, calibrated.ExitCode);
        Assert.Contains("a sweep cannot be stopped", calibrated.Error);
        wire.Device("status").Refused("silent while it calibrates");
    }

    [TestMethod]
    [DataRow("ACME,DMM-7,1234,2.1\r\n", "ACME,DMM-7,1234,2.1")]
    [DataRow("\u00FF\u001B[2J\0\u00FE", "\"??[2J??\"")]
    public void AForeignDeviceIsQuotedSafely(string answer, string quoted) =>
        new ScriptedWire(_ => answer).Device("--timeout", "1", "status").Refused("not a NanoUpsampler", quoted);

    [TestMethod]
    public void AFloodWithNoLineEndIsCutOff() =>
        new ScriptedWire(_ => new string('x', 200_000)).Device("status").Refused("not a NanoUpsampler");

    [TestMethod]
    public void RepliesThatAnEarlierClientLeftAreSkipped()
    {
        var wire = Answering("*IDN?", "8,129,130\nNanoUpsampler,mock,0,1\nNanoUpsampler,mock,0,1\n");
        Assert.AreEqual(300, wire.Device("status", "--json").Succeeded().Json.GetProperty("highestRateHz").GetInt32());
    }

    [TestMethod]
    [DataRow("hold,5,DAC,AUTO,1,200;1;0,\"No error\"\n")]
    [DataRow("hold,0,DAC,AUTO,1,200;1;300;0,\"No error\"\n")]
    [DataRow("hold,5,DAC,AUTO,1,200;1;99999999999;0,\"No error\"\n")]
    [DataRow("hold,5,DAC,AUTO,1,200;1;300;1,\"No error\"\n")]
    [DataRow("hold,5,D\u00C1C\n")]
    [DataRow("\n")]
    public void AReplyThatMakesNoSenseIsGarbled(string reply) => Answering("CONF?", reply).Device("status").Refused("garbled");

    [TestMethod]
    [DataRow("5;7 5;7", 5, 7)]
    [DataRow("5;10 5;20 5;30", 5, 20)]
    [DataRow("5;90 5;20 5;30", 5, 30)]
    [DataRow("5;10 1;20 5;10", 5, 10)]
    public void ACountThatMovesLiesBetweenTwoSoundReadings(string readings, int late, int clipped)
    {
        var replies = new Queue<string>(readings.Split(' '));
        var wire = new ScriptedWire(line => line.StartsWith("STAT:LATE?", StringComparison.Ordinal)
            ? $"{replies.Dequeue()};{MockBoard.NoError}"
            : MockBoard.UsualReply(line));

        var status = wire.Connect().ReadStatus();

        Assert.AreEqual((late, clipped, 0), (status.Late, status.Clipped, replies.Count));
    }

    [TestMethod]
    public void ErrorsThatNeverEndAreNotWaitedFor() =>
        Answering("SYST:ERR?", "-101,\"Invalid character\"\n").Device("status").Refused("keeps reporting");

    [TestMethod]
    public void ALinkThatGoesQuietInMidReplyIsLost()
    {
        int replies = 0;
        var wire = new ScriptedWire(line => replies > 0 || line.StartsWith("CONF?", StringComparison.Ordinal)
            ? (replies++ == 0 ? "hold,5,DAC" : "")
            : MockBoard.UsualReply(line));
        wire.Device("status").Refused("lost", "CONF?");
    }

    [TestMethod]
    public void ABoardThatBuildsALargeTableIsWaitedFor()
    {
        using var rig = new Rig(BoardModel.Ideal);
        int builds = 0;
        var wire = new ScriptedWire(line => rig.Ask(line) + "\n")
        {
            Work = line => TimeSpan.FromSeconds(line.StartsWith("CONF halfband", StringComparison.Ordinal) && ++builds > 0 ? 6 : 0),
        };
        wire.Device("--timeout", "1.5", "set", "--kernel", "halfband", "--factor", "64").Succeeded();
        Assert.AreEqual(1, builds);
    }

    [TestMethod]
    [DataRow("verify", "PROC? linear")]
    [DataRow("record", "REC:DAC?")]
    public void ALinkThatClosesMidwayIsLostAndLeavesAnEarlierFile(string verb, string lastLine)
    {
        using var folder = new TempFolder();
        using var rig = new Rig(BoardModel.Ideal);
        var wire = new ScriptedWire(line => line.StartsWith(lastLine, StringComparison.Ordinal) ? null : rig.Ask(line) + "\n");
        string path = folder.Write("bench.json", "earlier");
        wire.Device(verb == "record" ? [verb, "-o", path, "--samples", "5"] : [verb]).Refused("lost");
        Assert.AreEqual("earlier", File.ReadAllText(Directory.GetFiles(folder.Root).Single()));
    }

    private static ScriptedWire Answering(string start, string reply) =>
        new(line => line.StartsWith(start, StringComparison.Ordinal) ? reply : MockBoard.UsualReply(line));
}
