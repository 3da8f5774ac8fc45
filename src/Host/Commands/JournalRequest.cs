using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands;

/// <summary>An operator's entry in the journal, which Filter applies in its turn.</summary>
internal static class JournalRequest
{
    public static async Task SendAsync(
        MonitorSettings settings,
        string? symbol,
        JournalEntry entry,
        CancellationToken stop
    )
    {
        if (Symbols.Problem(symbol) is { } problem)
        {
            throw new InputException($"--symbol: {problem}.");
        }

        using var cluster = await KafkaFlags.ConnectAsync(settings, [.. TopicNames.Own]);
        using var publisher = new Publisher(cluster, stop);
        publisher.Send(new OutputRecord(Topic.Journal, symbol!.Trim(), entry));
        await publisher.ConfirmAsync(stop);
    }
}
