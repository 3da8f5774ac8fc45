using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>The JSON form of the messages that exist only on topics. It follows <see cref="MessageJson"/>.</summary>
[JsonSerializable(typeof(Alert))]
[JsonSerializable(typeof(PreviewGlance))]
[JsonSerializable(typeof(Rejection))]
[JsonSerializable(typeof(StateReturn))]
internal sealed partial class TopicJson : JsonSerializerContext
{
    public static TopicJson Wire { get; } = new(MessageJson.NewOptions());
}
