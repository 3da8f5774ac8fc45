using System.Diagnostics;
using Confluent.Kafka.Admin;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>These need the admin API or the timings of Apache Kafka, and are skipped without it.</summary>
public sealed class RealKafkaTests : IDisposable
{
    private const string Stages = "ingest,filter";

    private readonly Deployment deployment;
    private readonly TopicAdmin admin;

    public RealKafkaTests()
    {
        Assert.SkipWhen(OutsideCluster.Brokers is null, "needs Apache Kafka in REGIME_TEST_BROKERS");
        deployment = new Deployment(partitions: 2);
        admin = deployment.Own(new TopicAdmin(deployment.Cluster));
    }

    private TopicNames Topics => deployment.Cluster.Topics;

    [Fact]
    public async Task Topics_that_a_consumer_made_before_the_first_start_are_grown_and_configured()
    {
        var prefix = OutsideCluster.NewPrefix();
        var early = new TopicNames(prefix);
        await admin.Client.CreateTopicsAsync([
            WithOnePartition(early[Topic.States]),
            WithOnePartition(early[Topic.Parameters]),
        ]);

        deployment.Run(Stages, "--prefix", prefix, "--partitions", "8").Ready();

        Assert.All(TopicNames.Essential, topic => Assert.Equal(8, deployment.Cluster.PartitionsOf(early[topic])));
        Assert.Equal("compact", admin.SettingsOf(early[Topic.Parameters])["cleanup.policy"]);
    }

    [Fact]
    public async Task A_topic_of_previews_that_a_consumer_made_is_left_alone_until_previews_are_turned_on()
    {
        var prefix = OutsideCluster.NewPrefix();
        var previews = new TopicNames(prefix)[Topic.Previews];
        await admin.Client.CreateTopicsAsync([WithOnePartition(previews)]);
        deployment.Run(Stages, "--prefix", prefix, "--partitions", "4").Ready().Stop();
        Assert.Equal(1, deployment.Cluster.PartitionsOf(previews));

        deployment.Run(Stages, "--prefix", prefix, "--bar", "1d", "--preview", "1s").Ready();

        var settings = admin.SettingsOf(previews);
        Assert.Equal(4, deployment.Cluster.PartitionsOf(previews));
        Assert.Equal("86400000", settings["retention.ms"]);
        Assert.True(settings.Number("segment.ms") < settings.Number("retention.ms"));
    }

    [Fact]
    public void A_new_topic_keeps_the_cluster_s_min_insync_replicas_however_few_replicas_it_gets()
    {
        var prefix = OutsideCluster.NewPrefix();
        deployment.ExtraVariables["REGIME_REPLICATION"] = "1";

        deployment.Run(Stages, "--prefix", prefix).Ready();

        var journal = admin.SettingsOf(new TopicNames(prefix)[Topic.Journal]);
        Assert.DoesNotContain("min.insync.replicas", journal.Own.Keys);
    }

    [Fact]
    public void Every_start_warns_of_a_journal_that_is_kept_for_ever()
    {
        admin.Set(Topic.Journal, "retention.ms", "-1");

        deployment.Run(Stages).WaitForLog("is compacted sooner than");
    }

    [Fact]
    public void A_topic_that_takes_only_small_records_is_named_and_nothing_is_lost()
    {
        admin.Set(Topic.States, "max.message.bytes", "100");
        var run = deployment.Run(Stages, "--parameters", Market.Parameters).Ready();

        deployment.Send(Market.Returns("SPX").Take(10));

        run.WaitUntilNotReady($"{Topics[Topic.States]} are larger than it allows. Raise its max.message.bytes");
        admin.Set(Topic.States, "max.message.bytes", "1048588");
        var states = deployment.Listen(Topic.States).WaitFor(10).States;
        Assert.Equal(Enumerable.Range(1, 10), states.Select(state => (int)state.Sequence));
    }

    [Fact]
    public async Task A_partition_that_is_added_to_the_input_is_read_without_a_restart_or_a_gap()
    {
        var states = deployment.Listen(Topic.States);
        var run = deployment.Run(Stages).Ready();
        deployment.Send(Market.Return("OLD", day: 0, 0.001));
        states.WaitFor(1);

        await admin.Client.CreatePartitionsAsync([
            new PartitionsSpecification { Topic = Topics[Topic.Ticks], IncreaseTo = 3 },
        ]);
        Eventually.True(() => deployment.Cluster.TryEnds(Topics[Topic.Ticks], [2], TimeSpan.FromSeconds(1)).Count == 1);
        using var feed = new Publisher(deployment.Cluster, CancellationToken.None);
        feed.Send(Topic.Ticks, partition: 2, "NEW", Market.Return("NEW", day: 0, 0.001).Encode());

        Assert.False(states.WaitFor(2).States[1].Gap);
        Assert.Equal(0, run.Metric("regime_input_losses_total"));
    }

    /// <summary>The time is that of Kafka's time-outs, and hardly depends on the machine.</summary>
    [Fact]
    public void With_default_settings_another_filter_takes_over_within_fifteen_seconds_of_a_kill()
    {
        deployment.Run("ingest").Ready();
        Cli[] filters = [deployment.Run("filter").Ready(), deployment.Run("filter")];
        Eventually.True(() =>
            Array.TrueForAll(filters, filter => filter.Metric("regime_consumer_lag_records") is not null)
        );

        filters[0].Kill();
        var sinceKill = Stopwatch.StartNew();
        deployment.Send(Enumerable.Range(0, 20).Select(index => Market.Return($"S{index}", day: 0, 0.001)));
        deployment.Listen(Topic.States).WaitFor(20);

        TestContext.Current.TestOutputHelper!.WriteLine($"Took over in {sinceKill.Elapsed.TotalSeconds:F1} s");
        Assert.InRange(sinceKill.Elapsed.TotalSeconds, 0, 15);
    }

    public void Dispose() => deployment.Dispose();

    private static TopicSpecification WithOnePartition(string name) =>
        new()
        {
            Name = name,
            NumPartitions = 1,
            ReplicationFactor = -1,
        };
}
