using System.Net;
using System.Net.Sockets;
using Confluent.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Clusters;

/// <summary>A stage that the cluster holds up or refuses says why, and goes on once that is mended.</summary>
public sealed class RefusalTests
{
    private const string Stages = "ingest,filter";

    // These are the numbers of the requests in Kafka's protocol.
    private const short Produce = 0;
    private const short OffsetFetch = 9;

    [Fact]
    public void Writes_that_are_not_acknowledged_are_reported_with_their_cause()
    {
        using var deployment = new Deployment(withSpare: true, alwaysEmbedded: true);
        var run = deployment.Run(Stages).Ready();

        deployment.Faults.SetStuck(Topic.States, isStuck: true);
        deployment.Send(Market.Returns("SPX").Take(10));

        run.WaitUntilNotReady("filter: its writes are not acknowledged: regime.states partition 0 has no leader");
        run.WaitForLog("Writes are not acknowledged: regime.states");
        Eventually.True(() => run.Metric("regime_consumer_lag_records{stage=\"filter\"") == 10);
        deployment.Faults.SetStuck(Topic.States, isStuck: false);
        run.Ready();
        deployment.Listen(Topic.States).WaitFor(10);
    }

    [Theory]
    [InlineData(
        Produce,
        ErrorCode.TopicAuthorizationFailed,
        "topic regime.checkpoints. Give the monitor an ACL for Write"
    )]
    [InlineData(
        Produce,
        ErrorCode.MsgSizeTooLarge,
        "regime.checkpoints are larger than it allows. Raise its max.message.bytes"
    )]
    [InlineData(
        OffsetFetch,
        ErrorCode.GroupAuthorizationFailed,
        "group regime.filter. Give the monitor an ACL for Read"
    )]
    public void A_refusal_names_what_is_missing_and_the_tries_grow_rarer(short request, ErrorCode error, string remedy)
    {
        using var deployment = new Deployment(partitions: 1, alwaysEmbedded: true);
        deployment.Faults.Refuse(request, error);

        var run = deployment.Run("filter");

        run.WaitUntilNotReady(remedy);
        run.WaitForLog("Trying again in 2 s");
        deployment.Faults.StopRefusing(request);
        run.Ready();
    }

    /// <summary>A server that expects TLS answers anything else with an alert, and hangs up.</summary>
    [Fact]
    public async Task Plain_text_to_a_port_that_expects_tls_suggests_the_protocol()
    {
        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();
        using var stop = new CancellationTokenSource();
        var server = Task.Run(() => AnswerWithAlertsAsync(listener, stop.Token), CancellationToken.None);

        using var run = new Cli(["run", "--brokers", $"{listener.LocalEndpoint}", "--urls", Loopback.AnyPort]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("set -X security.protocol=SSL", run.Errors, StringComparison.Ordinal);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => server);
    }

    private static async Task AnswerWithAlertsAsync(TcpListener listener, CancellationToken stop)
    {
        byte[] fatalAlert = [0x15, 0x03, 0x03, 0x00, 0x02, 0x02, 0x50];
        while (true)
        {
            using var client = await listener.AcceptSocketAsync(stop);
            await client.SendAsync(fatalAlert, stop);
        }
    }
}
