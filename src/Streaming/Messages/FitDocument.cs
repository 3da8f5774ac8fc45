using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>A set of parameters: what <c>fit --json</c> prints and the parameters topic holds.</summary>
internal sealed record FitDocument : IMessage
{
    public const string Fraction = "fraction";
    public const string Percent = "percent";

    public string? Symbol { get; init; }

    /// <summary>A hash of the parameters in fractions.</summary>
    public required string Version { get; init; }

    public required string Unit { get; init; }

    [JsonConverter(typeof(ModelConverter))]
    public required IRegimeModel Parameters { get; init; }

    public FitSummary? Fit { get; init; }

    public long? Epoch { get; init; }

    public long? FromSequence { get; init; }

    public bool? Pinned { get; init; }

    /// <summary>The latest return as these parameters see it. It is no part of the sequence.</summary>
    public RegimeState? State { get; init; }

    public static FitDocument Of(IRegimeModel model, FitSummary? fit = null, string unit = Fraction)
    {
        var inFractions = unit == Percent ? model.Rescale(0.01) : model;
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(inFractions.ToJson().ToJsonString()));
        return new FitDocument { Version = Convert.ToHexStringLower(hash, 0, 6), Unit = unit, Parameters = model, Fit = fit };
    }

    public static FitDocument? TryDecode(byte[]? value) => MessageJson.TryDecode(value, MessageJson.Wire.FitDocument);

    public static FitDocument Read(BinaryReader reader) =>
        TryDecode(reader.ReadArray<byte>()) ?? throw new InvalidDataException("Stored parameters cannot be read.");

    /// <summary>The same fit for returns in the other unit, or itself.</summary>
    public FitDocument In(string unit)
    {
        var factor = unit == Percent ? 100 : 0.01;
        return unit == Unit ? this : this with { Unit = unit, Parameters = Parameters.Rescale(factor), Fit = Fit?.Rescale(factor) };
    }

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.FitDocument);

    public void Write(BinaryWriter writer) => writer.WriteArray(Encode());

    internal sealed class ModelConverter : JsonConverter<IRegimeModel>
    {
        public override IRegimeModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ModelFamilies.Parse(JsonElement.ParseValue(ref reader));

        public override void Write(Utf8JsonWriter writer, IRegimeModel value, JsonSerializerOptions options) => value.ToJson().WriteTo(writer);
    }
}
