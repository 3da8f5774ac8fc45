using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming;

namespace RegimeMonitor.Host.Service;

/// <summary>Keeps the subscriptions in step with the config file. It polls, since a watcher misses a mounted file's changes.</summary>
internal sealed partial class SubscriptionReloader(
    SettingsSource source,
    Subscribers subscribers,
    IMetricFactory metrics,
    ILogger logger
)
{
    private readonly Gauge isValid = metrics.CreateGauge(
        "regime_config_valid",
        "0 while the config file has an edit that was refused."
    );
    private string? applied = source.FileText;
    private string? problem;

    public void Run(CancellationToken stop)
    {
        do
        {
            subscribers.CheckHealth();
            if (source.FilePath is not (null or UserFile.StandardInput))
            {
                Reload(stop);
            }

            isValid.Set(problem is null ? 1 : 0);
        } while (!stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(1)));
    }

    private void Reload(CancellationToken stop)
    {
        try
        {
            if (source.Reread() is var now && now.FileText != applied)
            {
                var subscriptions = MonitorSettings.Read(now).Subscriptions;
                subscribers.Apply(subscriptions, stop);
                applied = now.FileText;
                LogReloaded(logger, subscriptions.Count);
            }

            problem = null;
        }
        catch (Exception error) when (error is InputException || Failures.IsFromKafka(error))
        {
            if (error.Message != problem)
            {
                LogRefused(logger, problem = error.Message);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Information,
        "Reloaded the config file, which has {Count} subscriptions. Other settings apply at the next start"
    )]
    private static partial void LogReloaded(ILogger logger, int count);

    [LoggerMessage(LogLevel.Error, "Keeping the last good subscriptions. {Problem}")]
    private static partial void LogRefused(ILogger logger, string problem);
}
