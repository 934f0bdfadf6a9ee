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
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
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

    /// <summary>Types over what a field holds, and presses Enter.</summary>
    public async Task Enter(string selector, string text)
    {
        await page.FocusAsync(selector);
        await page.EvaluateExpressionAsync("document.activeElement.select()");
        await page.Keyboard.TypeAsync(text);
        await page.Keyboard.PressAsync("Enter");
    }

    public async ValueTask DisposeAsync()
    {
        await window.CloseAsync();
        Assert.IsEmpty(_faults, string.Join('\n', _faults));
    }
}
