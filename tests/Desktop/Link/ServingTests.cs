using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using NanoUpsampler.Board.Serving;
using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Files;

namespace NanoUpsampler.Tests.Link;

[TestClass]
public sealed class ServingTests
{
    private const string NoError = "0,\"No error\"";

    [TestMethod]
    [DataRow("FACT 2")]
    [DataRow("*IDN")]
    [DataRow("KERN \"lin")]
    public void AHalfLineIsNeitherObeyedNorLeftForTheNextClient(string half)
    {
        using var board = new LiveBoard();
        SendAndLeave(board, half);
        Assert.AreEqual($"5;{NoError}", board.Ask("FACT?;:SYST:ERR?"));
    }

    [TestMethod]
    public void WholeCommandsBeforeADisconnectAreObeyedAndTheirRepliesGoNowhere()
    {
        using var board = new LiveBoard();
        SendAndLeave(board, "KERN:CAT?\nFACT 3\n*TST?\nKERN:CAT?\nKERN hold\n*IDN?\n");
        Assert.AreEqual("hold;3", board.Ask("KERN?;FACT?"));
    }

    [TestMethod]
    public void AClientThatLeavesInMidReplySpoilsNothing()
    {
        using var board = new LiveBoard();
        using (var client = new RawClient(board.Port))
        {
            client.Send(Repeat("KERN:CAT?\n", 30));
            Assert.AreEqual(1, client.Socket.Receive(new byte[1]));
        }

        Assert.AreEqual("200", board.Ask("RATE?"));
    }

    [TestMethod]
    public void AClientThatOverrunsTheRingAndLeavesSpoilsNothing()
    {
        using var board = new LiveBoard();
        SendAndLeave(board, Repeat("KERN:CAT?\n", 700));
        Assert.AreEqual("200;-363,\"Input buffer overrun\"", board.Ask("RATE?;:SYST:ERR?"));
    }

    [TestMethod]
    public void AClientThatNeverReadsDoesNotStopTheBoardOrKeepItAfterLeaving()
    {
        using var board = new LiveBoard().LimitWaiting();

        // Six seconds of the line's time, which is more than a client is kept waiting.
        SendAndLeave(board, Repeat("KERN:CAT?\n", 7000));
        Assert.AreEqual("0", board.Ask("STAT:LATE?"));
    }

    [TestMethod]
    public void AClientThatHalfClosesGetsItsRepliesAndNothingElse()
    {
        using var board = new LiveBoard();
        using var client = new RawClient(board.Port);
        client.Send("FACT 4\n*TST?\n" + Repeat("FACT?;*OPC?\n", 100) + "RATE");
        client.Socket.Shutdown(SocketShutdown.Send);
        Assert.AreEqual("0\n" + Repeat("4;1\n", 100), client.ReadToEnd());
    }

    [TestMethod]
    public void ASecondClientIsToldThatTheBoardIsInUseAndIsNotObeyed()
    {
        using var board = new LiveBoard().LimitWaiting();
        using var first = new RawClient(board.Port);
        Assert.AreEqual("5", first.Ask("FACT?"));
        using var second = new RawClient(board.Port);
        second.Send("FACT 2\n");
        Assert.AreEqual("The board is in use by another client.", second.ReadLine());
        Assert.AreEqual("5", first.Ask("FACT?"));
    }

    [TestMethod]
    public void AReplyComesInOnePieceForAClientThatReadsOnlyOnce()
    {
        using var board = new LiveBoard(BoardModel.Esp32, speed: 1);
        using var client = new RawClient(board.Port);
        byte[] reply = new byte[1000];
        client.Send("*IDN?;CONF?\n");

        int count = client.Socket.Receive(reply);

        Assert.EndsWith(";min-norm,5,DAC,AUTO,1,200\n", System.Text.Encoding.ASCII.GetString(reply, 0, count));
    }

    [TestMethod]
    public void BytesArriveNoFasterThanTheBaudRate()
    {
        using var board = new LiveBoard(speed: 1);
        var clock = Stopwatch.StartNew();
        Assert.AreEqual("1", board.Ask(Repeat(new string(' ', 99) + "\n", 58) + "*OPC?"));

        // 5,800 bytes of ten bits at 115,200 baud take 0.503 s. The clock may make up 0.05 s that it had lost.
        // A busy machine can only make it longer.
        Assert.IsGreaterThan(0.4, clock.Elapsed.TotalSeconds);
    }

    [TestMethod]
    public void ThePortIsOnLoopbackAndOneInUseIsRefused()
    {
        using var taken = new ConsoleServer(0);
        Assert.AreEqual(IPAddress.Loopback, taken.Address.Address);
        Tool.Run("board", "--listen", $"{taken.Address.Port}").Refused("in use");
    }

    [TestMethod]
    [DataRow("--listen 70000", "65535")]
    [DataRow("--listen 0 --signal wobble", "sine:HZ")]
    [DataRow("--listen 0 --rate 100000", "highest rate")]
    [DataRow("--json", "--listen")]
    public void BadOptionsAreRefused(string options, string word) => Tool.Run(["board", .. options.Split(' ')]).Refused(word);

    [TestMethod]
    public void TheCommandPrintsItsAddressServesItsSignalAndEndsCleanlyOnASignal()
    {
        using var folder = new TempFolder();
        ToolResult result = Shell.Run(folder, """
            set -e
            dotnet "$UPSAMPLER" board --listen 0 --board ideal --signal dc --amplitude 0.5 --kernel hold --factor 2 --json > board.json &
            trap 'kill $! 2> /dev/null || true' EXIT
            until grep -q '^}' board.json; do kill -0 $!; sleep 0.05; done
            exec 3<> /dev/tcp/127.0.0.1/$(grep -oP '"port": \K\d+' board.json)
            echo 'REC:STAR 1' >&3
            until echo 'REC:COUN?' >&3 && read -r count <&3 && [[ $count == 1 ]]; do sleep 0.05; done
            echo 'KERN?;:REC:ADC?;DAC?' >&3
            head -n 1 <&3
            kill -TERM $!
            wait $!
            """);
        Assert.AreEqual("hold;3072;192,192\n", result.Succeeded().Out);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void SendAndLeave(LiveBoard board, string text)
    {
        using var client = new RawClient(board.Port);
        client.Send(text);
    }
}
