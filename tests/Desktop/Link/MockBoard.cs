using System.Net;
using System.Net.Sockets;
using System.Text;

namespace NanoUpsampler.Tests.Link;

/// <summary>Serves one client on a free loopback port. For each line, it sends back whatever it is told to, or hangs up on null.</summary>
internal sealed class MockBoard : IDisposable
{
    public const string NoError = "0,\"No error\"\n";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Task _serving;
    private RawClient? _real;

    public MockBoard(Func<string, string?> answer)
    {
        _listener.Start();
        _serving = Background.Run(() => Serve(answer));
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Stands between the client and a board, and may change each reply, which it gets with the line that asked for it.</summary>
    public static MockBoard Before(LiveBoard board, Func<string, string, string?> tamper)
    {
        var real = new RawClient(board.Port);
        return new MockBoard(line => tamper(line, real.Ask(line) + "\n")) { _real = real };
    }

    /// <summary>The same, but may change each line on its way to the board, which does not answer one that is not ASCII.</summary>
    public static MockBoard Garbling(LiveBoard board, Func<string, string> garble)
    {
        var real = new RawClient(board.Port);
        return new MockBoard(line => PassOn(garble(line))) { _real = real };

        string PassOn(string line)
        {
            real.Send(line + "\n");
            return Ascii.IsValid(line) ? real.ReadLine() + "\n" : "";
        }
    }

    /// <summary>What a board with nothing to report says to <c>device status</c>, or null for any other line.</summary>
    public static string? UsualReply(string line) => line.Replace(";:SYST:ERR?", "", StringComparison.Ordinal) switch
    {
        "*IDN?" => "NanoUpsampler,mock,0,1.0.0\n",
        "SYST:ERR?" => NoError,
        "CONF?" => $"hold,5,DAC,AUTO,1,200;{NoError}",
        "CONF?;STAT:GAIN?;MAXR?" => $"hold,5,DAC,AUTO,1,200;1;300;{NoError}",
        "STAT:LATE?;CLIP?" => $"0;0;{NoError}",
        "MED?" => "-113,\"Undefined header\"\n",
        "CAL:ACT?" => $"0;{NoError}",
        _ => null,
    };

    public ToolResult Device(params string[] args) => DeviceTool.Run(Port, args);

    public void Dispose()
    {
        _listener.Dispose();
        _serving.Wait();
        _real?.Dispose();
    }

    private void Serve(Func<string, string?> answer)
    {
        try
        {
            using Socket client = _listener.AcceptSocket();
            using var reader = new StreamReader(new NetworkStream(client), Encoding.Latin1);
            while (reader.ReadLine() is string line && (line == "\u0003" ? "" : answer(line)) is string reply)
            {
                client.Send(Encoding.Latin1.GetBytes(reply));
            }
        }
        catch (Exception failure) when (failure is SocketException or IOException or ObjectDisposedException or InvalidOperationException)
        {
            // The client has gone, or never came.
        }
    }
}
