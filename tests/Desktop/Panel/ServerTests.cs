using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using NanoUpsampler.Panel.Serving;
using NanoUpsampler.Tests.Files;
using NanoUpsampler.Tests.Link;

namespace NanoUpsampler.Tests.Panel;

[TestClass]
public sealed class ServerTests
{
    private static RunningPanel _panel = null!;

    [ClassInitialize]
    public static void Start(TestContext _) => _panel = RunningPanel.OfCommand("--board", "ideal");

    [ClassCleanup]
    public static void Stop() => _panel.Dispose();

    [TestMethod]
    [DataRow("Host", "example.test:PORT")]
    [DataRow("Host", "127.0.0.1.example.test:PORT")]
    [DataRow("Host", "localhost")]
    [DataRow("Host", "xn--:PORT")]
    [DataRow("Origin", "http://example.test")]
    [DataRow("Origin", "http://127.0.0.1:PORT.example.test")]
    [DataRow("Origin", "http://127.0.0.1")]
    [DataRow("Origin", "null")]
    public async Task AForeignHostOrOriginCanNeitherReadNorSet(string header, string value)
    {
        (string, string) foreign = (header, value.Replace("PORT", $"{_panel.Address.Port}", StringComparison.Ordinal));

        Assert.AreEqual(HttpStatusCode.Forbidden, await Send("/", null, foreign));
        Assert.AreEqual(HttpStatusCode.Forbidden, await Send("frame", null, foreign));
        Assert.AreEqual(HttpStatusCode.Forbidden, await Send("control", JsonContent.Create(new { name = "factor", value = "2" }), foreign));
        Assert.AreEqual("5", Control(await _panel.Frame(), "factor"));
    }

    [TestMethod]
    public async Task ItsOwnPageIsAnsweredUnderEitherNameAndCannotBeFramed()
    {
        foreach (string host in new[] { $"localhost:{_panel.Address.Port}", _panel.Address.Authority })
        {
            Assert.AreEqual(HttpStatusCode.OK, await Send("frame", null, ("Host", host), ("Origin", $"http://{host}")));
        }

        using HttpResponseMessage page = await _panel.Http.GetAsync("/");
        Assert.Contains("frame-ancestors 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
    }

    [TestMethod]
    [DataRow("text/plain", """{"name": "factor", "value": "2"}""")]
    [DataRow("application/json", """{"name": "factor"}""")]
    [DataRow("application/json", "[")]
    public async Task WhatIsNoChangeInJsonIsABadRequest(string type, string body) =>
        Assert.AreEqual(HttpStatusCode.BadRequest, await Send("control", new StringContent(body, null, type)));

    [TestMethod]
    [DataRow("gain", "1;FACT 2", "one word or number")]
    [DataRow("gain", "1\nFACT 2", "one word or number")]
    [DataRow("factor", "", "one word or number")]
    [DataRow("factor", "0", "error -222")]
    [DataRow("factor", "0", "whole number from 1 to 64")]
    [DataRow("factor", "2,5", "whole number from 1 to 64")]
    [DataRow("rate", "1,000", "whole number from 1 to ")]
    [DataRow("bias", "high", "from 0 to 4095, auto or mid")]
    [DataRow("gain", "abc", "from 0.000001 to 4, or fit")]
    [DataRow("gain", "4,5", "from 0.000001 to 4, or fit")]
    [DataRow("median", "2", "1, 3 or 5")]
    [DataRow("frequency", "1,000", "not '1,000'")]
    [DataRow("kernel", "cubic", "error -224")]
    [DataRow("output", "i2s", "no control 'output'")]
    [DataRow("frequency", "NaN", "from 0.1 to 100000")]
    [DataRow("amplitude", "1.5", "from 0 to 1")]
    [DataRow("shape", "saw", "sine, square")]
    public async Task ABadValueIsRefusedAndChangesNothing(string control, string value, string words)
    {
        string before = (await _panel.Frame()).GetProperty("controls").ToString();

        Assert.Contains(words, await _panel.Set(control, value) ?? "");
        Assert.AreEqual(before, (await _panel.Frame()).GetProperty("controls").ToString());
    }

    [TestMethod]
    public async Task PastWhatTheStreamCarriesThePanelSaysSoAndItsControlsStillWork()
    {
        using var panel = RunningPanel.OfCommand();
        int highestHz = (await panel.Frame()).GetProperty("highestRateHz").GetInt32();

        Assert.IsNull(await panel.Set("rate", $"{highestHz}"));
        JsonElement refused = await panel.Frame(frame => frame.GetProperty("streamRefusal").GetString() is not null);
        Assert.AreEqual(JsonValueKind.Null, refused.GetProperty("screen").ValueKind);

        Assert.IsNull(await panel.Set("rate", "100"));
        await panel.Frame(frame => Checked(frame) > Checked(refused) && frame.GetProperty("streamRefusal").GetString() is null);

        static long Checked(JsonElement frame) => frame.GetProperty("check").GetProperty("outputsChecked").GetInt64();
    }

    [TestMethod]
    public async Task SaveMakesWhatPlaysThePowerOnState()
    {
        using var board = new LiveBoard(speed: 1);
        using (var panel = RunningPanel.OfCommand("--port", $"tcp:127.0.0.1:{board.Port}"))
        {
            Assert.IsNull(await panel.Set("factor", "3"));
            Assert.IsNull(await panel.Set("save", ""));
            Assert.IsNull(await panel.Set("factor", "4"));
        }

        Assert.AreEqual("4;3", board.Ask("FACT?;*RCL 0;FACT?"));
    }

    [TestMethod]
    public void WhatCannotStartIsRefused()
    {
        using var stranger = new MockBoard(_ => null);
        string port = $"tcp:127.0.0.1:{stranger.Port}";

        Tool.Run("panel", "--port", port, "--kernel", "hold").Refused("--kernel", "--port");
        Tool.Run("panel", "--port", port).Refused(port);
        Tool.Run("panel", "--rate", "100000").Refused("--rate");
        Tool.Run("panel", "--board", "ideal", "--timeout", "90", "--listen", $"{_panel.Address.Port}").Refused("in use");
    }

    [TestMethod]
    public void TheToolNeedsAspNetOnlyForThePanelWhichFindsIt()
    {
        using var folder = new TempFolder();
        ToolResult result = Shell.Run(folder, """
            grep -c AspNetCore "${UPSAMPLER%.dll}.runtimeconfig.json"
            coproc { exec dotnet "$UPSAMPLER" panel --board ideal --timeout 90; }
            panel=$COPROC_PID
            read -r _ address <&"${COPROC[0]}"
            port=${address##*:}
            exec 3<> "/dev/tcp/127.0.0.1/${port%/}"
            printf 'GET /frame HTTP/1.0\r\nHost: localhost:%s\r\n\r\n' "${port%/}" >&3
            grep -o '"kernel":"[^"]*"' <&3 | head -1
            kill $panel
            wait
            """);

        Assert.AreEqual("0\n\"kernel\":\"min-norm\"\n", result.Out, result.Error);
    }

    [TestMethod]
    public void TheLatestPatchOfAspNetIsChosenAndItsAbsenceIsExplained()
    {
        using var shared = new TempFolder();
        string runtime = shared.PathOf("Microsoft.NETCore.App/10.0.9/");
        Assert.Contains(".NET SDK", Assert.Throws<RefusedException>(() => AspNetRuntime.Find(runtime, 10)).Message);

        foreach (string version in new[] { "9.0.30", "10.0.0-rc.1", "10.0.9", "10.0.12", "11.0.0" })
        {
            Directory.CreateDirectory(shared.PathOf($"Microsoft.AspNetCore.App/{version}"));
        }

        Assert.AreEqual("10.0.12", Path.GetFileName(AspNetRuntime.Find(runtime, 10)));
    }

    private static string? Control(JsonElement frame, string name) => frame.GetProperty("controls").GetProperty(name).GetString();

    private static async Task<HttpStatusCode> Send(string path, HttpContent? body, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path) { Content = body };
        Array.ForEach(headers, header => Assert.IsTrue(request.Headers.TryAddWithoutValidation(header.Name, header.Value)));
        using HttpResponseMessage response = await _panel.Http.SendAsync(request);
        return response.StatusCode;
    }
}
