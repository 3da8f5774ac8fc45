using System.Text.Json;
using System.Text.Json.Serialization;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>Refuses a number such as 1e999, which the serializer reads as infinite but cannot write.</summary>
internal sealed class FiniteNumberConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var number = reader.GetDouble();
        return double.IsFinite(number) ? number : throw new JsonException("A number is out of range.");
    }

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}
