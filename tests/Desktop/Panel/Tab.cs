using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace NanoUpsampler.Tests.Panel;

/// <summary>The panel's page in a browser, worked as a user works it. A script error or a request to elsewhere fails the test.</summary>
internal sealed class Tab(IBrowserContext window, IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Page => page;

    public static async Task<Tab> Open(IBrowser browser, RunningPanel panel, int width = 1280, int height = 800)
    {
        bool isPhone = width < 500;

        // A window of its own, since a tab in the background has its timers slowed.
        IBrowserContext window = await browser.CreateBrowserContextAsync();
        var tab = new Tab(window, await window.NewPageAsync());
        tab.Page.PageError += (_, error) => tab._faults.Enqueue(error.Message);
        tab.Page.Request += (_, sent) =>
        {
            if (!panel.Address.IsBaseOf(new Uri(sent.Request.Url)))
            {
                tab._faults.Enqueue(sent.Request.Url);
            }
        };
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height, HasTouch = isPhone, IsMobile = isPhone });
        await tab.Page.GoToAsync($"{panel.Address}", (int)RunningPanel.Patience.TotalMilliseconds);
        await tab.Shows("#traces", "ADC samples");
        return tab;
    }

    public Task<T> Read<T>(string selector, string property) =>
        page.EvaluateFunctionAsync<T>("(selector, property) => document.querySelector(selector)[property]", selector, property);

    public Task Shows(string selector, string words) =>
        Await(selector, "textContent", text => text.Contains(words, StringComparison.Ordinal));

    public Task HasValue(string selector, string value) => Await(selector, "value", text => text == value);

    public async Task Await(string selector, string property, Func<string, bool> isWanted)
    {
        var clock = Stopwatch.StartNew();
        while (await Read<string>(selector, property) is var text && !isWanted(text))
        {
            Assert.IsLessThan(RunningPanel.Patience, clock.Elapsed, $"{selector} still has '{text}'.");
            await Task.Delay(30);
        }
    }

    public Task IsEmpty(string selector) => Await(selector, "textContent", text => text == "");

    /// <summary>Waits until the page has shown this many more frames, or has one of them on its way.</summary>
    public async Task Frames(int count)
    {
        for (int frame = 0; frame < count; frame++)
        {
            await page.WaitForRequestAsync(request => request.Url.Contains("/frame", StringComparison.Ordinal), new() { Timeout = 0 });
        }
    }

    /// <summary>Moves a finger along a slider, through these shares of its length, and lifts it.</summary>
    public async Task Drag(string selector, params decimal[] shares)
    {
        await page.EvaluateFunctionAsync("selector => document.querySelector(selector).scrollIntoView({ block: 'center' })", selector);
        BoundingBox box = await (await page.QuerySelectorAsync(selector)).BoundingBoxAsync();
        const int ThumbPixels = 16;
        decimal[] xs = Array.ConvertAll(shares, share => box.X + (ThumbPixels / 2) + (share * (box.Width - ThumbPixels)));
        decimal y = box.Y + (box.Height / 2);
        await page.Touchscreen.TouchStartAsync(xs[0], y);
        foreach (decimal x in xs[1..])
        {
            await page.Touchscreen.TouchMoveAsync(x, y);
            await Frames(2);
        }

        await page.Touchscreen.TouchEndAsync();
    }

    /// <summary>Types over what a field holds, and presses Enter.</summary>
    public async Task Enter(string selector, string text)
    {
        await Type(selector, text);
        await page.Keyboard.PressAsync("Enter");
    }

    public async Task Type(string selector, string text)
    {
        await page.FocusAsync(selector);
        await page.EvaluateExpressionAsync("document.activeElement.select()");
        await page.Keyboard.TypeAsync(text);
    }

    public async ValueTask DisposeAsync()
    {
        await window.CloseAsync();
        Assert.IsEmpty(_faults, string.Join('\n', _faults));
    }
}
