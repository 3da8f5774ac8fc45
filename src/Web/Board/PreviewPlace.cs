using System.Text.Json;
using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

/// <summary>A preview's place among those of its symbol: its bar, and its time within the bar.</summary>
internal readonly record struct PreviewPlace(StateId Id, DateTime Time)
{
    public bool IsAfter(PreviewPlace other) => Id == other.Id ? Time > other.Time : Id.IsAfter(other.Id);

    /// <summary>Reads no more of a preview than its place, which comes first. It is null for other bytes.</summary>
    public static PreviewPlace? TryRead(byte[] json)
    {
        try
        {
            return Read(json);
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
        {
            return null;
        }
    }

    private static PreviewPlace? Read(byte[] json)
    {
        long? epoch = null;
        long? sequence = null;
        DateTime? time = null;

        // The first token is the opening brace.
        var reader = new Utf8JsonReader(json);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (name.SequenceEqual("epoch"u8))
            {
                epoch = reader.GetInt64();
            }
            else if (name.SequenceEqual("sequence"u8))
            {
                sequence = reader.GetInt64();
            }
            else if (name.SequenceEqual("time"u8))
            {
                time = reader.GetDateTime();
            }
            else
            {
                reader.Skip();
            }

            if (epoch is not null && sequence is not null && time is not null)
            {
                return new PreviewPlace(new StateId(epoch.Value, sequence.Value), time.Value);
            }
        }

        return null;
    }
}
