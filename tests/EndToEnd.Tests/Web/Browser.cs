using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace RegimeMonitor.EndToEnd.Tests.Web;

/// <summary>One page in the system's Chromium. <c>REGIME_TEST_SCREENSHOTS</c> names a folder for pictures of it.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Console errors, uncaught exceptions, and requests to anywhere else.</summary>
    public ConcurrentQueue<string> Problems { get; } = [];

    public static async Task<Browser> OpenAsync(string url)
    {
        var executable = Child.Tool("chromium");
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = executable,
                Args = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
        var browser = new Browser(
            playwright,
            chromium,
            await chromium.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1400, Height = 900 },
                }
            )
        );
        void Note(bool isProblem, string text)
        {
            if (isProblem)
            {
                browser.Problems.Enqueue(text);
            }
        }

        browser.Page.SetDefaultTimeout((float)Eventually.Limit.TotalMilliseconds);
        browser.Page.Console += (_, message) => Note(message.Type == "error", message.Text);
        browser.Page.PageError += (_, error) => Note(true, error);
        browser.Page.Request += (_, request) =>
            Note(
                request.Url.StartsWith("http", StringComparison.Ordinal)
                    && !request.Url.StartsWith(url.Split('#')[0], StringComparison.Ordinal),
                request.Url
            );
        await browser.Page.GotoAsync(url);
        return browser;
    }

    public Task SeeAsync(string selector, string text) =>
        page.Locator(selector, new() { HasTextString = text }).First.WaitForAsync();

    public async Task SeeChangeAsync(string selector)
    {
        var before = await page.Locator(selector).First.InnerTextAsync();
        await Assertions
            .Expect(page.Locator(selector).First)
            .Not.ToHaveTextAsync(
                before,
                new() { UseInnerText = true, Timeout = (float)Eventually.Limit.TotalMilliseconds }
            );
    }

    /// <summary>In both themes and at both widths, nothing may stick out of the window.</summary>
    public async Task CheckLayoutsAsync(string name)
    {
        foreach (
            var (width, theme) in new[]
            {
                (390, ColorScheme.Light),
                (390, ColorScheme.Dark),
                (1400, ColorScheme.Dark),
                (1400, ColorScheme.Light),
            }
        )
        {
            await page.SetViewportSizeAsync(width, 900);
            await page.EmulateMediaAsync(new() { ColorScheme = theme });
            await page.Locator($"html[data-theme={theme} i], html:not([data-theme])").WaitForAsync();
            await page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
            Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            if (Environment.GetEnvironmentVariable("REGIME_TEST_SCREENSHOTS") is { } folder)
            {
                await page.ScreenshotAsync(
                    new() { Path = Path.Combine(folder, $"{name}-{width}-{theme}.png"), FullPage = true }
                );
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
