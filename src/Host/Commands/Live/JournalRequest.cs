using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands.Live;

/// <summary>An operator's entry in the journal, which Filter applies in its turn among the symbol's ticks.</summary>
internal static class JournalRequest
{
    /// <summary>Completes once the broker has the entry, which may be before Filter has applied it.</summary>
    public static async Task SendAsync(
        MonitorSettings settings,
        string? symbol,
        JournalEntry entry,
        CancellationToken stop
    )
    {
        SymbolFlag.Check(symbol);

        using var cluster = await RunningCluster.ConnectAsync(settings, [.. TopicNames.Essential]);
        using var publisher = new Publisher(cluster, stop);
        publisher.Send(new OutputRecord(Topic.Journal, symbol.Trim(), entry));
        await publisher.ConfirmAsync(stop);
    }
}
