using System.Text;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Turns what a consumer returns into the monitor's own terms.</summary>
internal static class Records
{
    public static Received ToReceived(this ConsumeResult<byte[]?, byte[]?> result, TopicNames names)
    {
        var message = result.Message;
        var source = new RecordSource(result.Topic, result.Partition, result.Offset);
        var timestamp = message.Timestamp.UnixTimestampMs;
        var isTombstone = message.Value is null;
        return new Received(names.RoleOf(result.Topic), source, timestamp, result.KeyText(), message.Value)
        {
            Ended = isTombstone ? EpochEnded.TryParse(result.HeaderText(EpochEnded.Header)) : null,
            TraceParent = result.HeaderText(Tracing.Header),
        };
    }

    public static string? KeyText(this ConsumeResult<byte[]?, byte[]?> result) => TextOf(result.Message.Key);

    /// <summary>The value of the last header of that name, or null if there is none.</summary>
    public static string? HeaderText(this ConsumeResult<byte[]?, byte[]?> result, string name)
    {
        var headers = result.Message.Headers;
        return headers is not null && headers.TryGetLastBytes(name, out var value) ? TextOf(value) : null;
    }

    private static string? TextOf(byte[]? bytes) => bytes is null ? null : Encoding.UTF8.GetString(bytes);
}
