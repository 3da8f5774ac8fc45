using System.Text;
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
        deployment.ExtraVariables["OTEL_EXPORTER_OTLP_ENDPOINT"] = receiver.Url;
        deployment.ExtraVariables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        deployment.ExtraVariables["OTEL_BSP_SCHEDULE_DELAY"] = deployment.ExtraVariables["OTEL_BLRP_SCHEDULE_DELAY"] =
            "100";
        deployment.ExtraVariables["REGIME_SUBSCRIPTIONS__DESK__SECRET"] = Convert.ToBase64String(new byte[32]);
        var config = scratch.Write(
            "config.json",
            JsonSerializer.Serialize(
                new { subscriptions = new { desk = new { url = receiver.Url + "/desk", kinds = "cte-breach" } } }
            )
        );
        Array
            .ConvertAll(["ingest", "filter", "alerts"], stage =>
                deployment.Run(stage, "--parameters", Market.Parameters, "--config", config)
            )[^1]
            .Ready();

        deployment.Send(new Tick("SPX", Market.Day(0)) { Return = -0.5 });
        List<Span> Spans() =>
            [
                .. receiver
                    .All("/v1/traces")
                    .SelectMany(post => Fields(post.Bytes, 1, 2, 2))
                    .Select(span => new Span(span)),
            ];
        Eventually.True(() => Spans().Count == 4, () => string.Join(", ", Spans().Select(span => span.Name)));

        var spans = Spans().ToDictionary(span => span.Name);
        Assert.Equal(
            ["", spans["ingest"].Id, spans["filter"].Id, spans["alerts"].Id],
            ((string[])["ingest", "filter", "alerts", "deliver"]).Select(name => spans[name].Parent)
        );
        var trace = Assert.Single(spans.Values.Select(span => span.Trace).Distinct());
        Assert.StartsWith(
            $"00-{trace}-{spans["deliver"].Id}-",
            receiver.All("/desk")[0].Headers.TraceParent,
            StringComparison.Ordinal
        );

        File.WriteAllText(config, "{");
        Eventually.True(() =>
            receiver
                .All("/v1/logs")
                .Exists(post => post.Text.Contains("Keeping the last good subscriptions", StringComparison.Ordinal))
        );
    }

    /// <summary>The length-delimited fields at a path of field numbers in a protobuf message.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, params int[] path)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            var value = (tag & 7) switch
            {
                0 => BitConverter.GetBytes(reader.Read7BitEncodedInt64()),
                1 => reader.ReadBytes(8),
                5 => reader.ReadBytes(4),
                _ => reader.ReadBytes(reader.Read7BitEncodedInt()),
            };
            foreach (
                var found in tag >> 3 != path[0] ? []
                : path.Length == 1 ? [value]
                : Fields(value, path[1..])
            )
            {
                yield return found;
            }
        }
    }

    private sealed class Span(byte[] message)
    {
        public string Trace => Hex(1);

        public string Id => Hex(2);

        public string Parent => Hex(4);

        public string Name => Encoding.UTF8.GetString(Fields(message, 5).Single());

        private string Hex(int field) => Convert.ToHexStringLower(Fields(message, field).SingleOrDefault() ?? []);
    }
}
