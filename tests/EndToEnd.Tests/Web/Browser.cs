using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace RegimeMonitor.EndToEnd.Tests.Web;

/// <summary>One page in the system's Chromium. <c>REGIME_TEST_SCREENSHOTS</c> names a folder for pictures.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    /// <summary>A JavaScript expression for all that the chart on a symbol's page shows.</summary>
    public const string Chart = "echarts.getInstanceByDom(document.querySelector('.charts')).getOption()";

    private const int PhoneWidth = 390;
    private const int DesktopWidth = 1400;
    private const int Height = 900;

    private static readonly float LimitInMilliseconds = (float)Eventually.Limit.TotalMilliseconds;

    public IPage Page => page;

    /// <summary>Console errors, uncaught exceptions, and requests to anywhere but the page's own server.</summary>
    public ConcurrentQueue<string> Problems { get; } = [];

    public static async Task<Browser> OpenAsync(string url)
    {
        var launch = new BrowserTypeLaunchOptions
        {
            ExecutablePath = Child.Tool("chromium"),
            Args = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        };
        var window = new ViewportSize { Width = DesktopWidth, Height = Height };
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(launch);
        var page = await chromium.NewPageAsync(new() { ViewportSize = window });
        page.SetDefaultTimeout(LimitInMilliseconds);

        var browser = new Browser(playwright, chromium, page);
        browser.CollectProblems(ownAddress: url.Split('#')[0]);
        await page.GotoAsync(url);
        return browser;
    }

    /// <summary>Waits for an element that has this text.</summary>
    public Task SeeAsync(string selector, string text) => WithText(selector, text).First.WaitForAsync();

    public Task ClickAsync(string selector, string text) => WithText(selector, text).ClickAsync();

    /// <summary>Waits until the element's text is other than it is now.</summary>
    public async Task SeeChangeAsync(string selector)
    {
        var element = page.Locator(selector).First;
        var before = await element.InnerTextAsync();
        var options = new LocatorAssertionsToHaveTextOptions { UseInnerText = true, Timeout = LimitInMilliseconds };
        await Assertions.Expect(element).Not.ToHaveTextAsync(before, options);
    }

    /// <summary>In both themes and at both widths, nothing may stick out of the window.</summary>
    /// <param name="name">Begins the names of the pictures.</param>
    public async Task CheckLayoutsAsync(string name)
    {
        await CheckLayoutAsync(name, PhoneWidth, ColorScheme.Light);
        await CheckLayoutAsync(name, PhoneWidth, ColorScheme.Dark);
        await CheckLayoutAsync(name, DesktopWidth, ColorScheme.Dark);
        await CheckLayoutAsync(name, DesktopWidth, ColorScheme.Light);
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private ILocator WithText(string selector, string text) => page.Locator(selector, new() { HasTextString = text });

    private void CollectProblems(string ownAddress)
    {
        page.PageError += (_, error) => Problems.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                Problems.Enqueue(message.Text);
            }
        };
        page.Request += (_, request) =>
        {
            var usesNetwork = request.Url.StartsWith("http", StringComparison.Ordinal);
            if (usesNetwork && !request.Url.StartsWith(ownAddress, StringComparison.Ordinal))
            {
                Problems.Enqueue(request.Url);
            }
        };
    }

    private async Task CheckLayoutAsync(string name, int width, ColorScheme theme)
    {
        await page.SetViewportSizeAsync(width, Height);
        await page.EmulateMediaAsync(new() { ColorScheme = theme });

        // The dashboard says which theme it has applied, and a report does not. Two frames later the layout is final.
        await page.Locator($"html[data-theme={theme} i], html:not([data-theme])").WaitForAsync();
        await page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        if (Environment.GetEnvironmentVariable("REGIME_TEST_SCREENSHOTS") is { } folder)
        {
            var path = Path.Combine(folder, $"{name}-{width}-{theme}.png");
            await page.ScreenshotAsync(new() { Path = path, FullPage = true });
        }
    }
}
