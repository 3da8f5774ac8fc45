using System.Text.Json;

namespace RegimeMonitor.EndToEnd.Tests.Deliveries;

public sealed class TraceTests
{
    [Fact]
    public void One_trace_follows_a_tick_through_three_processes_to_the_webhook()
    {
        using var scratch = new Scratch();
        using var receiver = new Receiver();
        using var deployment = new Deployment();
        ExportTelemetry(deployment, receiver);
        deployment.ExtraVariables["REGIME_SUBSCRIPTIONS__DESK__SECRET"] = Convert.ToBase64String(new byte[32]);
        var desk = new { url = receiver.Url + "/desk", kinds = "cte-breach" };
        var config = scratch.Write("config.json", JsonSerializer.Serialize(new { subscriptions = new { desk } }));
        string[] arguments = ["--parameters", Market.Parameters, "--config", config];
        deployment.Run("ingest", arguments);
        deployment.Run("filter", arguments);
        deployment.Run("alerts", arguments).Ready();

        deployment.Send(Market.Return("SPX", day: 0, -0.5));
        List<ExportedSpan> Spans() => [.. receiver.All("/v1/traces").SelectMany(ExportedSpan.AllIn)];
        Eventually.True(() => Spans().Count == 4, () => string.Join(", ", Spans().Select(span => span.Name)));

        var spans = Spans().ToDictionary(span => span.Name);
        Assert.Equal("", spans["ingest"].Parent);
        Assert.Equal(spans["ingest"].Id, spans["filter"].Parent);
        Assert.Equal(spans["filter"].Id, spans["alerts"].Parent);
        Assert.Equal(spans["alerts"].Id, spans["deliver"].Parent);

        var trace = Assert.Single(spans.Values.Select(span => span.Trace).Distinct());
        var traceParent = receiver.All("/desk")[0].Headers.TraceParent;
        Assert.StartsWith($"00-{trace}-{spans["deliver"].Id}-", traceParent, StringComparison.Ordinal);

        // Logs are exported too, as the warning about a broken config file shows.
        const string Warning = "Keeping the last good subscriptions";
        File.WriteAllText(config, "{");
        Eventually.True(() =>
            receiver.All("/v1/logs").Exists(post => post.Text.Contains(Warning, StringComparison.Ordinal))
        );
    }

    private static void ExportTelemetry(Deployment deployment, Receiver collector)
    {
        const string MillisecondsBetweenExports = "100";
        deployment.ExtraVariables["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url;
        deployment.ExtraVariables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        deployment.ExtraVariables["OTEL_BSP_SCHEDULE_DELAY"] = MillisecondsBetweenExports;
        deployment.ExtraVariables["OTEL_BLRP_SCHEDULE_DELAY"] = MillisecondsBetweenExports;
    }
}
