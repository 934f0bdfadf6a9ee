using System.Collections.Concurrent;
using System.Globalization;
using NanoUpsampler.Esp32;
using NanoUpsampler.Tests.Link;
using PuppeteerSharp;

namespace NanoUpsampler.Tests.Panel;

// Each control, message and figure is true of the board at the time.
public sealed partial class BrowserTests
{
    private const string FactorSlider = "#factor + [type=range]";

    [TestMethod]
    public async Task AfterARefusedTouchDragTheControlShowsTheBoardsValueAndFollowsIt()
    {
        using var panel = RunningPanel.OfCommand();
        await using Tab tab = await Tab.Open(_browser!, panel, width: 390, height: 844);

        await tab.Drag(FactorSlider, 4 / 63m, 0.3m, 39 / 63m);
        await tab.Shows("#factor ~ .refusal", "highest");
        await tab.Page.TapAsync("#save");

        await tab.Shows("#saved", "Saved");
        await tab.HasValue("#factor", "5");
        await tab.HasValue(FactorSlider, "5");
        await tab.Shows("#factor ~ .refusal", "40");

        // A drag that ends where it began changes nothing, and must leave nothing behind.
        await tab.Drag(FactorSlider, 4 / 63m, 0.5m, 4 / 63m);
        Assert.IsNull(await panel.Set("factor", "4"));
        await tab.HasValue("#factor", "4");
        await tab.IsEmpty("#factor ~ .refusal");
        await tab.IsEmpty("#saved");
    }

    [TestMethod]
    public async Task ARefusedValueGoesAtOnceAndEscapeDropsATypedOne()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal");
        await using Tab tab = await Tab.Open(_browser!, panel);

        await tab.Enter("#factor", "0");
        await tab.Shows("#factor ~ .refusal", "from 1 to 64");
        await tab.HasValue("#factor", "5");

        await tab.Type("#factor", "7");
        await tab.Frames(3);
        await tab.HasValue("#factor", "7");
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.HasValue("#factor", "5");
        await tab.IsEmpty("#factor ~ .refusal");

        await tab.Enter("#gain", "1,5");
        await tab.HasValue("#gain", "1.5");
        await tab.Enter("#frequency", "12,5");
        await tab.Shows("#tone", "12.5 Hz");
        await tab.HasValue("#factor", "5");
    }

    [TestMethod]
    public async Task SaveStopsAtARefusalThatItsOwnClickBrings()
    {
        using var panel = RunningPanel.OfCommand();
        await using Tab tab = await Tab.Open(_browser!, panel);
        foreach (int holdMilliseconds in new[] { 0, 400 })
        {
            await tab.Type("#rate", "100000");
            await tab.Page.ClickAsync("#save", new() { Delay = holdMilliseconds });

            await tab.Shows("#save-refusal", "Nothing was saved");
            await tab.Frames(3);
            await tab.Shows("#rate ~ .refusal", "highest");
            await tab.IsEmpty("#saved");
        }

        await tab.Type("#rate", "150");
        await tab.Page.ClickAsync("#save");
        await tab.Shows("#saved", "Saved");
        await tab.HasValue("#rate", "150");
        await tab.IsEmpty("#save-refusal");
    }

    [TestMethod]
    public async Task MessagesEndWithWhatTheyTellOfAndEnterSendsAFailedValueAgain()
    {
        LiveBoard? board = new(speed: 1);
        using var panel = RunningPanel.OfBoardAt(() => board?.Port);
        await using Tab tab = await Tab.Open(_browser!, panel);
        await tab.Page.ClickAsync("#save");
        await tab.Shows("#saved", "Saved");

        Interlocked.Exchange(ref board, null).Dispose();
        await tab.Shows("#verdict", "Board lost");
        await tab.IsEmpty("#saved");
        await tab.Enter("#factor", "3");
        await tab.Shows("#factor ~ .refusal", "lost");

        using var returned = new LiveBoard(speed: 1);
        board = returned;
        await tab.IsEmpty("#factor ~ .refusal");
        await tab.Page.Keyboard.PressAsync("Enter");
        await panel.Frame(frame => frame.GetProperty("controls").GetProperty("factor").GetString() == "3");
        await tab.IsEmpty("#saved");
    }

    [TestMethod]
    public async Task TheBoardsErrorsAtBootAreShownAndSoAreThoseAfterAReset()
    {
        var drive = new Drive();
        drive.Write("calibration.a", [1, 2, 3]);
        using var board = new LiveBoard(speed: 1, drive: drive);
        var errors = new ConcurrentQueue<string>();
        using var resetting = MockBoard.Before(board, (line, reply) =>
            line == "STR:DATA?" && !errors.IsEmpty ? "OFF\n" : line == "SYST:ERR?" && errors.TryDequeue(out string? error) ? error : reply);
        using var panel = RunningPanel.OfCommand("--port", $"tcp:127.0.0.1:{resetting.Port}");
        await using Tab tab = await Tab.Open(_browser!, panel);

        await tab.Shows("#notice", "-313");

        errors.Enqueue("-314,\"Save/recall memory lost\"\n");
        await tab.Shows("#notice", "-314");
    }

    [TestMethod]
    public async Task ASineThatTheAdcDistortsHasALowerSinad()
    {
        using var panel = RunningPanel.OfCommand("--kernel", "lagrange4");
        await using Tab tab = await Tab.Open(_browser!, panel);
        await tab.Enter("#amplitude", "1");
        await tab.Enter("#frequency", "10");

        await tab.Shows("#tone", "10.0 Hz");

        // Above 2.46 V the esp32 board's ADC is steeper by two thirds, which distorts a full sine by about 8%.
        await tab.Await("tbody td", "textContent", text => text != "" && Decibels(text) is > 19 and < 24);
    }

    [TestMethod]
    public async Task NoFiguresAreShownUntilTheKernelsHaveSettled()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal", "--rate", "20", "--kernel", "hold");
        await using Tab tab = await Tab.Open(_browser!, panel);
        await tab.Enter("#frequency", "5");
        await tab.Page.SelectAsync("#kernel", "lagrange4");

        string[] figures = await (await tab.Page.WaitForFunctionAsync(
            """
            () => document.querySelector("tbody th").textContent === "lagrange4"
              && [...document.querySelectorAll("tbody th + td")].map(cell => cell.textContent)
            """,
            new WaitForFunctionOptions { Timeout = (int)RunningPanel.Patience.TotalMilliseconds })).JsonValueAsync<string[]>();

        Assert.IsGreaterThan(Decibels(figures[1]) + 5, Decibels(figures[0]));
    }

    [TestMethod]
    public async Task AFrozenPictureCanBeZoomedAndComingBackToOneShowsASignal()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal");
        await using Tab tab = await Tab.Open(_browser!, panel);
        await tab.Enter("#frequency", "30");
        await tab.Shows("#tone", "30.0 Hz");
        await tab.Page.ClickAsync("#freeze");
        Assert.IsNull(await panel.Set("kernel", "hold"));
        await tab.HasValue("#kernel", "hold");

        await tab.Page.SelectAsync("#span", "60");

        // 60 samples at 200 Hz take 300 ms.
        await tab.Shows("#traces", "250300");
        await tab.Shows("#traces", "min-norm (board)");

        await tab.Page.GoToAsync($"{panel.Address}icon.svg");
        await tab.Page.EvaluateExpressionAsync("history.back()");
        await tab.Page.WaitForSelectorAsync("#traces svg", new() { Timeout = (int)RunningPanel.Patience.TotalMilliseconds });
    }

    [TestMethod]
    public async Task SlidersFollowMidAndFit()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal", "--bias", "100", "--gain", "3", "--kernel", "linear");
        await using Tab tab = await Tab.Open(_browser!, panel);

        await tab.Page.ClickAsync("[value=mid]");
        await tab.Page.ClickAsync("[value=fit]");

        await tab.HasValue("#bias + span [type=range]", "2048");

        // Linear never overshoots, so a gain of 1 just fits.
        await tab.HasValue("#gain + span [type=range]", "1");
    }

    [TestMethod]
    public async Task ArrowKeysStepTheNumberFields()
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal");
        await using Tab tab = await Tab.Open(_browser!, panel);
        foreach (var (name, key, value) in new[] { ("factor", "ArrowUp", "7"), ("rate", "ArrowDown", "198"), ("gain", "ArrowUp", "1.1") })
        {
            await tab.Page.FocusAsync($"#{name}");
            await tab.Page.Keyboard.PressAsync(key);
            await tab.Page.Keyboard.PressAsync(key);

            await panel.Frame(frame => frame.GetProperty("controls").GetProperty(name).GetString() == value);
        }
    }

    [TestMethod]
    [DataRow(320)]
    [DataRow(1280)]
    public async Task LongValuesAreShownWhole(int width)
    {
        using var panel = RunningPanel.OfCommand("--board", "ideal", "--gain", "1.234567");
        Assert.IsNull(await panel.Set("frequency", "12345.678912"));
        await using Tab tab = await Tab.Open(_browser!, panel, width);

        foreach (string field in new[] { "#gain", "#frequency" })
        {
            Assert.IsLessThanOrEqualTo(await tab.Read<int>(field, "clientWidth"), await tab.Read<int>(field, "scrollWidth"), field);
        }

        Assert.IsLessThanOrEqualTo(width, await tab.Read<int>("html", "scrollWidth"));
    }

    [TestMethod]
    [DataRow("dac", "5", "200")]
    [DataRow("i2s", "16", "250")]
    public async Task TheMedianIsSetOnEitherOutputAndEveryOutputStillChecks(string output, string factor, string rate)
    {
        using var panel = RunningPanel.OfCommand($"--board ideal --output {output} --factor {factor} --rate {rate} --median 5".Split(' '));
        await using Tab tab = await Tab.Open(_browser!, panel);
        await tab.HasValue("#median", "5");

        await tab.Page.SelectAsync("#median", "3");

        await panel.Frame(frame => frame.GetProperty("controls").GetProperty("median").GetString() == "3");
        long before = Count(await tab.Read<string>("#checked", "textContent"));
        await tab.Await("#checked", "textContent", count => Count(count) > before + 1000);
        await tab.Shows("#verdict", "Outputs correct");
    }

    private static double Decibels(string text) => double.Parse(text.Split(' ')[0], CultureInfo.InvariantCulture);
}
