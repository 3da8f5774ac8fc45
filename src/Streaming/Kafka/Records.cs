using System.Text;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

internal static class Records
{
    public static Received ToReceived(this ConsumeResult<byte[]?, byte[]?> result, TopicNames names) =>
        new(
            names.RoleOf(result.Topic),
            new RecordSource(result.Topic, result.Partition, result.Offset),
            result.Message.Timestamp.UnixTimestampMs,
            result.KeyText(),
            result.Message.Value
        )
        {
            Ended = result.Message.Value is null ? EpochEnded.TryParse(result.HeaderText(EpochEnded.Header)) : null,
            TraceParent = result.HeaderText(Tracing.Header),
        };

    public static string? KeyText(this ConsumeResult<byte[]?, byte[]?> result) =>
        result.Message.Key is { } key ? Encoding.UTF8.GetString(key) : null;

    public static string? HeaderText(this ConsumeResult<byte[]?, byte[]?> result, string name) =>
        result.Message.Headers is { } headers && headers.TryGetLastBytes(name, out var value) && value is not null
            ? Encoding.UTF8.GetString(value)
            : null;
}
