using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming;
using RegimeMonitor.Web.Http;

namespace RegimeMonitor.Host.Service;

/// <summary>Sets up ASP.NET Core, with the routes that a process serves whichever stages it runs.</summary>
internal static class HttpServer
{
    public const string HealthPath = "/healthz";
    public const string ReadinessPath = "/readyz";

    private const string AnyFreePort = "http://127.0.0.1:0";

    /// <param name="settings">Where to listen, and whom to serve.</param>
    /// <param name="quiet">Whether to log only warnings and errors.</param>
    public static WebApplication Build(MonitorSettings settings, bool quiet)
    {
        var urls = settings.Urls ?? [MonitorSettings.DefaultUrl];
        settings.Access.CheckFor(urls);

        // The builder is empty, so that no appsettings.json or ASPNETCORE_ variable is a fourth source of settings.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);
        builder.WebHost.UseUrls([.. urls]);
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        LogToConsole(builder.Logging, quiet);
        builder.AddTelemetry();
        builder.Services.AddApi();

        var app = builder.Build();
        app.UseAccess(settings.Access);
        return app;
    }

    /// <summary>Adds the routes for metrics and probes.</summary>
    /// <param name="app">The server.</param>
    /// <param name="registry">The metrics to serve.</param>
    /// <param name="notReady">Names the parts of the process that are not ready, each with its reason.</param>
    public static void MapOperations(
        this WebApplication app,
        CollectorRegistry registry,
        Func<List<(string Part, string Why)>> notReady
    )
    {
        app.MapMetrics("/metrics", registry);
        app.MapGet(HealthPath, () => Results.Text("ok\n")).WithSummary("200 while the process runs.");
        app.MapGet(ReadinessPath, () => Readiness(notReady()))
            .WithSummary("200 while its stages can do their work, and otherwise 503 with the reasons.");
    }

    public static async Task ListenAsync(this WebApplication app)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (IsAboutTheAddress(error))
        {
            throw new FatalException(
                $"Cannot listen for HTTP: {error.Message.TrimEnd('.')}. "
                    + $"Choose another address with --urls; {AnyFreePort} takes any free port."
            );
        }
    }

    /// <summary>The default URL if its port is free, and otherwise one that takes any free port.</summary>
    public static string DefaultOrFreeUrl()
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, new Uri(MonitorSettings.DefaultUrl).Port);
            probe.Start();
            return MonitorSettings.DefaultUrl;
        }
        catch (SocketException)
        {
            return AnyFreePort;
        }
    }

    private static void LogToConsole(ILoggingBuilder logging, bool quiet)
    {
        logging.AddProvider(new ConsoleLog());
        logging.SetMinimumLevel(quiet ? LogLevel.Warning : LogLevel.Information);
        logging.AddFilter("Microsoft", LogLevel.Warning);

        // ListenAsync reports a failure to start in plain words, so the host must not log it too.
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
    }

    private static IResult Readiness(List<(string Part, string Why)> notReady)
    {
        if (notReady is [])
        {
            return Results.Text("ready\n");
        }

        var parts = string.Join(", ", notReady.Select(one => one.Part));
        var reasons = string.Concat(notReady.Select(one => $"{one.Part}: {one.Why}\n"));
        var text = $"not ready: {parts}\n{reasons}";
        return Results.Text(text, statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    private static bool IsAboutTheAddress(Exception error) =>
        error is IOException or SocketException or InvalidOperationException or ArgumentException;

    /// <summary>
    /// Keeps ASP.NET Core from handling Ctrl-C and SIGTERM. The command line handles them, so that the stages write
    /// their checkpoints before HTTP goes away.
    /// </summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
