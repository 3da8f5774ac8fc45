using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming;

namespace RegimeMonitor.Host.Service;

/// <summary>
/// Keeps the subscriptions in step with the config file. It polls, because a file watcher misses the changes of a file
/// that is mounted into a container.
/// </summary>
internal sealed partial class SubscriptionReloader(
    SettingsSource source,
    Subscribers subscribers,
    IMetricFactory metrics,
    ILogger logger
)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private readonly Gauge isValid = metrics.CreateGauge(
        "regime_config_valid",
        "0 while the config file has an edit that was refused."
    );
    private string? appliedText = source.FileText;

    /// <summary>Why the file's present content is refused, or null if it is in force.</summary>
    private string? problem;

    private bool CanReread => source.FilePath is not (null or UserFile.StandardInput);

    public void Run(CancellationToken stop)
    {
        do
        {
            subscribers.CheckHealth();
            if (CanReread)
            {
                TryReload(stop);
            }

            isValid.Set(problem is null ? 1 : 0);
        } while (!stop.WaitHandle.WaitOne(PollInterval));
    }

    private void TryReload(CancellationToken stop)
    {
        try
        {
            ReloadIfChanged(stop);
            problem = null;
        }
        catch (Exception error) when (error is InputException || Failures.IsFromKafka(error))
        {
            // A refused file is tried again at every poll, and is reported only once.
            if (error.Message != problem)
            {
                problem = error.Message;
                LogRefused(logger, problem);
            }
        }
    }

    private void ReloadIfChanged(CancellationToken stop)
    {
        var latest = source.Reread();
        if (latest.FileText == appliedText)
        {
            return;
        }

        var subscriptions = MonitorSettings.Read(latest).Subscriptions;
        subscribers.Apply(subscriptions, stop);
        appliedText = latest.FileText;

        var counted = Plural.Of(subscriptions.Count, "subscription");
        LogReloaded(logger, counted);
    }

    [LoggerMessage(
        LogLevel.Information,
        "Reloaded the config file, which has {Subscriptions}. Other settings apply at the next start"
    )]
    private static partial void LogReloaded(ILogger logger, string subscriptions);

    [LoggerMessage(LogLevel.Error, "Keeping the last good subscriptions. {Problem}")]
    private static partial void LogRefused(ILogger logger, string problem);
}
