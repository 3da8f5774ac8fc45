using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A set of parameters: what <c>fit --json</c> prints and the parameters topic holds.</summary>
internal sealed record FitDocument : IMessage
{
    public const string Fraction = "fraction";
    public const string Percent = "percent";

    public string? Symbol { get; init; }

    /// <summary>A hash of the parameters in fractions.</summary>
    public required string Version { get; init; }

    public required string Unit { get; init; }

    /// <summary>The length of the returns that they are for, if it is known.</summary>
    public Bar? Bar { get; init; }

    [JsonConverter(typeof(ModelConverter))]
    public required ParameterSet Parameters { get; init; }

    public FitSummary? Fit { get; init; }

    public long? Epoch { get; init; }

    public long? FromSequence { get; init; }

    public bool? Pinned { get; init; }

    /// <summary>The latest return as these parameters see it. It is no part of the sequence.</summary>
    public RegimeState? State { get; init; }

    /// <summary>Without what an announcement adds.</summary>
    [JsonIgnore]
    public FitDocument Bare =>
        this with
        {
            Symbol = null,
            Epoch = null,
            FromSequence = null,
            Pinned = null,
            State = null,
        };

    public static FitDocument Of(ParameterSet parameters, FitSummary? fit = null, string unit = Fraction)
    {
        var inFractions = unit == Percent ? parameters with { Model = parameters.Model.Rescale(0.01) } : parameters;
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(inFractions.ToJson().ToJsonString()));
        return new FitDocument
        {
            Version = Convert.ToHexStringLower(hash, 0, 6),
            Unit = unit,
            Parameters = parameters,
            Fit = fit,
        };
    }

    public static FitDocument Of(ModelFit fit, Observation[] returns, Bar? bar, string unit = Fraction) =>
        Of(fit.Parameters, FitSummary.Of(fit, returns[0].Time, returns[^1].Time), unit) with
        {
            Bar = bar ?? Series.Bar.Infer(returns),
        };

    /// <summary>Why they cannot be used for returns of this length, or for this basket or the lack of one, if they cannot.</summary>
    public Refusal? Misfit(Bar? bar, Basket? basket) =>
        Bar is not null && bar is not null && Bar != bar
            ? new(
                RejectionReasons.WrongBar,
                $"the parameters were fitted on {Bar} returns, and cannot be used for {bar} bars"
            )
        : Parameters.Misfit(basket) is { } reason ? new(RejectionReasons.WrongBasket, reason)
        : null;

    public static FitDocument? TryDecode(byte[]? value) => MessageJson.TryDecode(value, MessageJson.Wire.FitDocument);

    public static FitDocument Read(BinaryReader reader) =>
        TryDecode(reader.ReadArray<byte>()) ?? throw new InvalidDataException("Stored parameters cannot be read.");

    /// <summary>The same fit for returns in the other unit, or itself.</summary>
    public FitDocument In(string unit)
    {
        var factor = unit == Percent ? 100 : 0.01;
        return unit == Unit
            ? this
            : this with
            {
                Unit = unit,
                Parameters = Parameters with { Model = Parameters.Model.Rescale(factor) },
                Fit = Fit?.Rescale(factor),
            };
    }

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.FitDocument);

    public void Write(BinaryWriter writer) => writer.WriteArray(Encode());

    internal sealed class ModelConverter : JsonConverter<ParameterSet>
    {
        public override ParameterSet Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => ParameterSet.Parse(JsonElement.ParseValue(ref reader));

        public override void Write(Utf8JsonWriter writer, ParameterSet value, JsonSerializerOptions options) =>
            value.ToJson().WriteTo(writer);
    }
}
