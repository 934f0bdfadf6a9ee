using System.Globalization;
using NanoUpsampler.Tests.Link;
using PuppeteerSharp;

namespace NanoUpsampler.Tests.Panel;

[TestClass]
public sealed partial class BrowserTests
{
    private const string Markup = "<img src=x onerror=document.title=1>";

    private static IBrowser? _browser;

    [ClassInitialize]
    public static async Task Launch(TestContext context)
    {
        _browser = await Chromium.Launch();
        if (_browser is null)
        {
            context.DisplayMessage(MessageLevel.Warning, Chromium.Missing);
        }
    }

    [ClassCleanup]
    public static async Task Close() => await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    [TestInitialize]
    public void SkipWithoutBrowser()
    {
        if (_browser is null)
        {
            Assert.Inconclusive(Chromium.Missing);
        }
    }

    [TestMethod]
    public async Task TwoTabsShareTheBoardAndKeepTheirOwnViews()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal");
        await using Tab first = await Tab.Open(_browser!, panel);
        await using Tab second = await Tab.Open(_browser!, panel);
        await first.Shows("#verdict", "Outputs correct");

        await first.Page.SelectAsync("#kernel", "hold");
        await second.Page.SelectAsync("#second", "lagrange4");
        await second.Enter("#frequency", "30");

        await second.HasValue("#kernel", "hold");
        await second.Shows("#traces", "hold (board)lagrange4");
        await first.Shows("#traces", "hold (board)linear");
        await first.Shows("#tone", "30.0 Hz");

        await first.Enter("#gain", "3");
        await second.Await("#clipped", "textContent", count => count != "0");
        await second.Shows("#verdict", "Outputs correct");
    }

    [TestMethod]
    public async Task TheKeyboardReachesEveryControlAndARefusalStandsBesideItsOwn()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal", "--kernel", "cic5");
        await using Tab tab = await Tab.Open(_browser!, panel);
        List<string> reached = [];
        while (!reached.Contains("amplitude") && reached.Count < 40)
        {
            await tab.Page.Keyboard.PressAsync("Tab");
            reached.Add(await tab.Page.EvaluateExpressionAsync<string>("document.activeElement.id"));
        }

        string[] controls =
            ["trigger", "span", "freeze", "kernel", "second", "factor", "rate", "bias", "gain", "median", "save", "shape"];
        CollectionAssert.AreEqual(controls, reached.Intersect(controls).ToArray());

        await tab.Enter("#factor", "65");
        await tab.Shows("#factor ~ .refusal", "error -222");
        await tab.Page.FocusAsync("#kernel");
        await tab.HasValue("#factor", "5");

        // The next kernel is halfband, which has no factor 5. The arrow keys must get past it.
        await tab.Page.Keyboard.PressAsync("ArrowDown");
        await tab.Shows("#kernel ~ .refusal", "halfband");
        await tab.Page.Keyboard.PressAsync("ArrowDown");
        await tab.Shows("#traces", "hold+comp (board)");
        await tab.Await("#kernel ~ .refusal", "textContent", text => text == "");

        await tab.Page.FocusAsync("#factor + [type=range]");
        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await panel.Frame(frame => frame.GetProperty("controls").GetProperty("factor").GetString() == "6");

        await tab.Page.FocusAsync("#save");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.Shows("#saved", "Saved");
    }

    [TestMethod]
    public async Task OnAPhoneNothingSticksOutAndAStoppedPanelSaysSo()
    {
        const int Width = 320;
        using var panel = RunningPanel.OfCommand("--board", "ideal");
        await using Tab tab = await Tab.Open(_browser!, panel, Width, height: 640);
        await tab.Shows("#verdict", "Outputs correct");

        Assert.IsLessThanOrEqualTo(Width, await tab.Read<int>("html", "scrollWidth"));
        Assert.IsGreaterThan(0.85 * Width, await tab.Read<int>("#spectrum svg", "clientWidth"));

        panel.Stop().Succeeded();
        await tab.Shows("#verdict", "Panel stopped");
    }

    [TestMethod]
    public async Task ALostBoardIsShownAndPickedUpAgain()
    {
        LiveBoard? board = new(speed: 1);
        using var panel = RunningPanel.OfBoardAt(() => board?.Port);
        await using Tab tab = await Tab.Open(_browser!, panel);
        Assert.IsTrue(await tab.Read<bool>("#generator-card", "hidden"));

        Interlocked.Exchange(ref board, null).Dispose();
        await tab.Shows("#verdict", "Board lost");
        await tab.Enter("#factor", "3");
        await tab.Shows("#factor ~ .refusal", "lost");
        long checkedBefore = Count(await tab.Read<string>("#checked", "textContent"));

        using var returned = new LiveBoard(speed: 1);
        returned.Device("set", "--kernel", "cic3").Succeeded();
        board = returned;
        await tab.Shows("#traces", "cic3 (board)");
        await tab.Shows("#verdict", "Outputs correct");
        await tab.Await("#checked", "textContent", count => Count(count) > checkedBefore);
        Assert.AreEqual("5", (await panel.Frame()).GetProperty("controls").GetProperty("factor").GetString());
    }

    [TestMethod]
    public async Task AWrongOutputFailsAndTheBoardsTextStaysText()
    {
        using var board = new LiveBoard(speed: 1);

        // It claims one kernel and plays another.
        using var liar = MockBoard.Before(board, (_, reply) => reply
            .Replace("min-norm,5", "linear,5", StringComparison.Ordinal)
            .Replace("ESP32", Markup, StringComparison.Ordinal)
            .Replace("Illegal parameter value", Markup, StringComparison.Ordinal));
        using var panel = RunningPanel.OfCommand("--port", $"tcp:127.0.0.1:{liar.Port}");
        await using Tab tab = await Tab.Open(_browser!, panel);

        await tab.Shows("#verdict", "Wrong output");
        await tab.Shows("#notice", "among outputs");
        await tab.Shows("#identity", Markup);
        await tab.Enter("#factor", "2.5");
        await tab.Shows("#factor ~ .refusal", Markup);
        Assert.HasCount(1, await tab.Page.QuerySelectorAllAsync("img"));

        // With this kernel it tells the truth, which does not undo the failure.
        await tab.Page.SelectAsync("#kernel", "hold");
        await tab.Shows("#traces", "hold (board)");
        await tab.Shows("#verdict", "Wrong output");
        Assert.AreEqual(1, panel.Stop().ExitCode);
    }

    private static long Count(string text) => long.Parse(text, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
}
