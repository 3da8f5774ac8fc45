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

/// <summary>The generic host, with the routes that every process serves.</summary>
internal static class HttpServer
{
    public static WebApplication Build(MonitorSettings settings, bool quiet)
    {
        settings.Access.CheckFor(settings.Urls ?? []);

        // An empty builder, so that no appsettings.json or ASPNETCORE_ variable is a fourth source of settings.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.AddServerHeader = false)
            .UseUrls([.. settings.Urls ?? [MonitorSettings.DefaultUrl]]);
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CommandLifetime>();
        builder
            .Logging.AddProvider(new ConsoleLog())
            .SetMinimumLevel(quiet ? LogLevel.Warning : LogLevel.Information)
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.AddTelemetry();
        builder.Services.AddApi();
        var app = builder.Build();
        app.UseAccess(settings.Access);
        return app;
    }

    public static void MapOperations(this WebApplication app, CollectorRegistry registry, Func<List<string>> notReady)
    {
        app.MapMetrics("/metrics", registry);
        app.MapGet("/healthz", () => Results.Text("ok\n")).WithSummary("200 while the process runs.");
        app.MapGet("/readyz", () =>
                notReady() is { Count: > 0 } waiting
                    ? Results.Text(
                        $"not ready: {string.Join(", ", waiting)}\n",
                        statusCode: StatusCodes.Status503ServiceUnavailable
                    )
                    : Results.Text("ready\n")
            )
            .WithSummary("200 once its stages have their partitions restored, and otherwise 503.");
    }

    public static async Task ListenAsync(this WebApplication app)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error)
            when (error is IOException or SocketException or InvalidOperationException or ArgumentException)
        {
            throw new FatalException(
                $"Cannot listen for HTTP: {error.Message.TrimEnd('.')}. Choose another address with --urls; http://127.0.0.1:0 takes any free port."
            );
        }
    }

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
            return "http://127.0.0.1:0";
        }
    }

    /// <summary>The command line handles the signals, so that the stages checkpoint before HTTP goes away.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
