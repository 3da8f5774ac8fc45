using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>The JSON form of the public messages. docs/schemas describes it.</summary>
[JsonSerializable(typeof(Tick))]
[JsonSerializable(typeof(RegimeState))]
[JsonSerializable(typeof(StateReturn))]
[JsonSerializable(typeof(FitDocument))]
[JsonSerializable(typeof(Alert))]
[JsonSerializable(typeof(Rejection))]
internal sealed partial class MessageJson : JsonSerializerContext
{
    public static MessageJson Wire { get; } =
        new(
            new JsonSerializerOptions
            {
                PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
                RespectNullableAnnotations = true,

                // These are records and files, never part of a page, so a symbol such as S&P stays readable.
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );

    /// <summary>The message, or none if the bytes are something else. Anyone can write to a topic.</summary>
    public static T? TryDecode<T>(byte[]? value, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return value is null ? null : JsonSerializer.Deserialize(value, type);
        }
        catch (Exception error) when (error is JsonException or Models.ModelException)
        {
            return null;
        }
    }
}
