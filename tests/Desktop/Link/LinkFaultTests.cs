using System.Net;
using System.Net.Sockets;
using NanoUpsampler.Board.Serving;

namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class LinkFaultTests
{
    internal const string Status = "hold,5,DAC,AUTO,1,200;1;0;0;300;0,\"No error\"\n";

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
    public void ASilentDeviceIsNamed()
    {
        using var neverAccepts = new ConsoleServer(0);
        Tool.Run("device", "--port", $"tcp:{neverAccepts.Address}", "--timeout", "0.5", "status").Refused("silent", "*IDN?");
    }

    [TestMethod]
    [DataRow("ACME,DMM-7,1234,2.1\r\n", "ACME,DMM-7,1234,2.1")]
    [DataRow("\u00FF\u001B[2J\0\u00FE", "\"??[2J??\"")]
    public void AForeignDeviceIsQuotedSafely(string answer, string quoted)
    {
        using var mock = new MockBoard(_ => answer);
        mock.ImpatientDevice("status").Refused("not a NanoUpsampler", quoted);
    }

    [TestMethod]
    public void AFloodWithNoLineEndIsCutOff()
    {
        using var mock = new MockBoard(_ => new string('x', 200_000));
        mock.Device("status").Refused("not a NanoUpsampler");
    }

    [TestMethod]
    public void RepliesThatAnEarlierClientLeftAreSkipped()
    {
        using var mock = new MockBoard(line => line switch
        {
            "*IDN?" => "8,129,130\nNanoUpsampler,mock,0,1\nNanoUpsampler,mock,0,1\n",
            "SYST:ERR?" => "0,\"No error\"\n",
            MockBoard.AskIfCalibrated => MockBoard.NotCalibrated,
            _ => Status,
        });
        Assert.AreEqual(300, mock.Device("status", "--json").Succeeded().Json.GetProperty("highestRateHz").GetInt32());
    }

    [TestMethod]
    [DataRow("hold,5,DAC,AUTO,1,200;1;0;0;0,\"No error\"\n")]
    [DataRow("hold,0,DAC,AUTO,1,200;1;0;0;300;0,\"No error\"\n")]
    [DataRow("hold,5,DAC,AUTO,1,200;1;0;0;99999999999;0,\"No error\"\n")]
    [DataRow("hold,5,D\u00C1C\n")]
    [DataRow("\n")]
    public void AReplyThatMakesNoSenseIsGarbled(string reply)
    {
        using var mock = MockBoard.Greeting(_ => reply);
        mock.Device("status").Refused("garbled");
    }

    [TestMethod]
    public void ErrorsThatNeverEndAreNotWaitedFor()
    {
        using var mock = new MockBoard(line => line == "*IDN?" ? "NanoUpsampler,mock,0,1\n" : "-101,\"Invalid character\"\n");
        mock.Device("status").Refused("keeps reporting");
    }

    [TestMethod]
    public void ALinkThatGoesQuietInMidReplyIsLost()
    {
        using var mock = MockBoard.Greeting(_ => Status[..10]);
        mock.ImpatientDevice("status").Refused("lost", "CONF?");
    }

    [TestMethod]
    public void ABoardThatBuildsALargeTableIsWaitedFor()
    {
        using var mock = MockBoard.Greeting(line =>
        {
            bool builds = line.StartsWith("CONF halfband", StringComparison.Ordinal);
            Thread.Sleep(builds ? 2000 : 0);
            return builds ? "0,\"No error\"\n"
                : line.Contains("STAT", StringComparison.Ordinal) ? Status : "hold,5,DAC,AUTO,1,200;0,\"No error\"\n";
        });
        mock.ImpatientDevice("set", "--kernel", "halfband", "--factor", "64").Succeeded();
    }

    [TestMethod]
    [DataRow("verify", "PROC? linear")]
    [DataRow("record", "REC:DAC?")]
    public void ALinkThatClosesMidwayIsLostAndLeavesAnEarlierFile(string verb, string lastLine)
    {
        using var folder = new TempFolder();
        using var board = new LiveBoard();
        using var mock = MockBoard.Before(board, (line, reply) => line.StartsWith(lastLine, StringComparison.Ordinal) ? null : reply);
        string path = folder.Write("bench.json", "earlier");
        mock.Device(verb == "record" ? [verb, "-o", path, "--samples", "5"] : [verb]).Refused("lost");
        Assert.AreEqual("earlier", File.ReadAllText(Directory.GetFiles(folder.Root).Single()));
    }
}
