using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using NanoUpsampler.Cli;
using NanoUpsampler.Link;
using NanoUpsampler.Panel;
using NanoUpsampler.Tests.Link;

namespace NanoUpsampler.Tests.Panel;

/// <summary>A panel inside the test process, on a free loopback port.</summary>
internal sealed class RunningPanel : IDisposable
{
    /// <summary>A loaded machine cannot run into it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly CancellationTokenSource _stop = new();
    private readonly StringWriter _error = new();
    private readonly Task _running;
    private int _exitCode;

    private RunningPanel(Func<Action<Uri>, TextWriter, CancellationToken, int> run)
    {
        var started = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        _running = Background.Run(() => _exitCode = run(address => started.TrySetResult(address), _error, _stop.Token));
        Assert.AreEqual(0, Task.WaitAny(started.Task, _running), $"{_error}{_running.Exception}");
        Address = started.Task.Result;
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address };
    }

    public Uri Address { get; }

    public HttpClient Http { get; }

    public static RunningPanel OfCommand(params string[] options) => new((started, error, stop) =>
    {
        using var output = new AddressReader(started);
        return CommandLine.Run(["panel", "--json", "--timeout", "90", .. options], new(TextReader.Null, output, error, Interrupt: stop));
    });

    /// <param name="port">Asked at each try to connect. Null while no board is plugged in.</param>
    public static RunningPanel OfBoardAt(Func<int?> port) => new((started, error, stop) =>
    {
        new FrontPanel(Connect, generator: null) { Started = started, Warn = error.WriteLine }.Run(0, stop);
        return 0;

        ScpiClient Connect() =>
            port() is int open ? ScpiClient.Connect($"tcp:127.0.0.1:{open}", Patience, stop) : throw new LinkException("It is unplugged.");
    });

    /// <returns>The refusal, or null.</returns>
    public async Task<string?> Set(string name, string value)
    {
        using HttpResponseMessage response = await Http.PostAsJsonAsync("control", new { name, value });
        var answer = await response.Content.ReadFromJsonAsync<JsonElement>();
        return response.IsSuccessStatusCode ? null : answer.GetProperty("refusal").GetString();
    }

    /// <summary>The first frame that is as wanted.</summary>
    public async Task<JsonElement> Frame(Func<JsonElement, bool>? isWanted = null, string view = "")
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            var frame = await Http.GetFromJsonAsync<JsonElement>($"frame?{view}");
            if (isWanted?.Invoke(frame) is not false)
            {
                return frame;
            }

            Assert.IsLessThan(Patience, clock.Elapsed, $"{frame}");
        }
    }

    /// <summary>As Ctrl-C does.</summary>
    public ToolResult Stop()
    {
        _stop.Cancel();
        _running.Wait();
        return new ToolResult(_exitCode, "", _error.ToString());
    }

    public void Dispose()
    {
        Stop();
        Http.Dispose();
        _stop.Dispose();
        _error.Dispose();
    }

    private sealed class AddressReader(Action<Uri> started) : StringWriter
    {
        public override void Flush()
        {
            if (ToString() is { Length: > 0 } json)
            {
                started(new Uri(JsonElement.Parse(json).GetProperty("address").GetString()!));
            }
        }
    }
}
