using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Migration;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class MigrateCommand : MonitorCommand
{
    private readonly Option<string> toPrefix;
    private readonly Option<int?> toPartitions;
    private readonly KafkaFlags kafkaFlags;

    public MigrateCommand()
        : base(
            "migrate",
            "Move a stopped deployment to a new prefix, and so to another partition count. The old one is not changed.",
            "migrate --brokers localhost:9092 --to-prefix regime2 --to-partitions 32"
        )
    {
        toPrefix = this.Flag<string>("--to-prefix", "The new deployment's prefix.", "NAME", required: true);
        toPartitions = this.Flag(
            "--to-partitions",
            "Its partition count. Default: that of the old one.",
            ValueSyntax.Integer(1, ClusterSettings.MostPartitions)
        );
        kafkaFlags = new KafkaFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = kafkaFlags.Read(parsed);
        var prefix = parsed.GetRequiredValue(toPrefix);
        var newTopics = TopicsUnder(prefix, settings.Kafka.Topics);

        using var old = await RunningCluster.ConnectAsync(settings, [.. TopicNames.Essential]);
        using var reader = new SourceReader(old, stop);
        var subscriptions = settings.Subscriptions.Select(subscription => subscription.Name);
        var source = reader.Read(new FilterStage(new FilterSettings()), subscriptions);

        var partitions = parsed.GetValue(toPartitions) ?? old.Partitions;
        var kafka = settings.Kafka with { Topics = newTopics, Partitions = partitions };
        using var target = await Cluster.ConnectAsync(kafka, TopicNames.Essential, ConsoleLog.Create("kafka"));
        var symbols = await new Move(source, target, stop).RunAsync();

        Console.WriteLine(
            $"Moved {Plural.Of(symbols, "symbol")} to {Plural.Of(target.Partitions, "partition")} under {prefix}. "
                + $"Run the monitor with --prefix {prefix}, and have consumers read its topics from their start."
        );
    }

    private static TopicNames TopicsUnder(string prefix, TopicNames old)
    {
        if (!ClusterSettings.IsTopicName(prefix))
        {
            throw new InputException($"--to-prefix {ClusterSettings.TopicNameRule}.");
        }

        var topics = old.WithPrefix(prefix);
        var taken = TopicNames.Own.Select(topic => old[topic]).Concat(old.Inputs);
        if (TopicNames.Own.Select(topic => topics[topic]).Intersect(taken).FirstOrDefault() is { } clash)
        {
            throw new InputException($"--to-prefix must be a new one, but the deployment already uses {clash}.");
        }

        return topics;
    }
}
