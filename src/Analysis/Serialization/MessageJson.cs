using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>The JSON form of ticks, states and parameters. docs/schemas describes it.</summary>
[JsonSerializable(typeof(Tick))]
[JsonSerializable(typeof(RegimeState))]
[JsonSerializable(typeof(FitDocument))]
internal sealed partial class MessageJson : JsonSerializerContext
{
    public static MessageJson Wire { get; } = new(NewOptions());

    /// <summary>The options of every public message. Each serializer context needs an instance of its own.</summary>
    public static JsonSerializerOptions NewOptions() =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            Converters = { new FiniteNumberConverter() },

            // Messages go into records and files, never into a page, so a symbol such as S&P can stay readable.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    /// <summary>The serializer refuses a member that must not be null, but lets any item of a list be.</summary>
    public static void RefuseNullItems<T>(T?[]? items)
        where T : class
    {
        if (items is not null && Array.IndexOf(items, null) >= 0)
        {
            throw new JsonException("A list has an item that is null.");
        }
    }

    /// <summary>The message, or null if the bytes are something else. Anyone can write to a topic.</summary>
    public static T? TryDecode<T>(byte[]? value, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return value is null ? null : JsonSerializer.Deserialize(value, type);
        }
        catch (Exception error) when (error is JsonException or ModelException)
        {
            return null;
        }
    }
}
