using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// A set of parameters, as <c>fit --json</c> prints it. On the parameters topic it is an announcement, which also says
/// from which return of which symbol the parameters are in force.
/// </summary>
internal sealed record FitDocument : IMessage
{
    public const string Fraction = "fraction";
    public const string Percent = "percent";

    private const int VersionBytes = 6;

    public string? Symbol { get; init; }

    /// <summary>A hash of the parameters in fractions, so that it does not depend on the unit.</summary>
    public required string Version { get; init; }

    public required string Unit { get; init; }

    /// <summary>The length of the returns that the parameters are for, if it is known.</summary>
    public Bar? Bar { get; init; }

    [JsonConverter(typeof(ModelConverter))]
    public required ParameterSet Parameters { get; init; }

    public FitSummary? Fit { get; init; }

    public long? Epoch { get; init; }

    public long? FromSequence { get; init; }

    public bool? Pinned { get; init; }

    /// <summary>The latest return as these parameters see it. It is no part of the sequence of states.</summary>
    public RegimeState? State { get; init; }

    /// <summary>The document without the members that an announcement adds.</summary>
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
        var inFractions = unit == Percent ? Rescale(parameters, FactorInto(Fraction)) : parameters;
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(inFractions.ToJson().ToJsonString()));
        return new FitDocument
        {
            Version = Convert.ToHexStringLower(hash, 0, VersionBytes),
            Unit = unit,
            Parameters = parameters,
            Fit = fit,
        };
    }

    public static FitDocument Of(ModelFit fit, Observation[] returns, Bar? bar, string unit = Fraction)
    {
        var summary = FitSummary.Of(fit, returns[0].Time, returns[^1].Time);
        return Of(fit.Parameters, summary, unit) with { Bar = bar ?? Series.Bar.Infer(returns) };
    }

    public static FitDocument? TryDecode(byte[]? value) => MessageJson.TryDecode(value, MessageJson.Wire.FitDocument);

    public static FitDocument Read(BinaryReader reader) =>
        TryDecode(reader.ReadArray<byte>()) ?? throw new InvalidDataException("Stored parameters cannot be read.");

    /// <summary>Why the parameters do not suit a symbol with this bar and basket, or null if they do.</summary>
    public Refusal? Misfit(Bar? bar, Basket? basket)
    {
        // Lengths are compared, since a session and a day give the same returns.
        if (Bar is { } fitted && bar is { } given && fitted.Length != given.Length)
        {
            var detail = $"the parameters were fitted on {Bar} returns, and cannot be used for {bar} bars";
            return new Refusal(RejectionReasons.WrongBar, detail);
        }

        var reason = Parameters.Misfit(basket);
        return reason is null ? null : new Refusal(RejectionReasons.WrongBasket, reason);
    }

    /// <summary>The same fit for returns in the given unit.</summary>
    public FitDocument In(string unit)
    {
        if (unit == Unit)
        {
            return this;
        }

        var factor = FactorInto(unit);
        return this with { Unit = unit, Parameters = Rescale(Parameters, factor), Fit = Fit?.Rescale(factor) };
    }

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.FitDocument);

    public void Write(BinaryWriter writer) => writer.WriteArray(Encode());

    /// <summary>What turns returns in the other unit into this one.</summary>
    private static double FactorInto(string unit) => unit == Percent ? 100 : 0.01;

    private static ParameterSet Rescale(ParameterSet parameters, double factor) =>
        parameters with
        {
            Model = parameters.Model.Rescale(factor),
        };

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
