using System.Text.Json;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Feedback;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// Reads the JSON of an n-state or feedback model. Its top level gives the first period. Each break holds the members
/// that change, and the others carry on from the period before.
/// </summary>
internal sealed class NStateReader
{
    private readonly ParameterValue parameters;
    private readonly string[] periodMembers;
    private readonly int regimes;
    private readonly int lags;
    private readonly int factors;

    // The breaks that have been read so far, whose members replace those of the top level.
    private readonly List<ParameterValue> breaksRead = [];

    private NStateReader(ParameterValue parameters, string[] periodMembers)
    {
        this.parameters = parameters;
        this.periodMembers = periodMembers;
        regimes = CountRegimes(parameters["gamma"]);
        lags = CountColumns(parameters.Find("ar"));
        factors = Math.Max(CountColumns(parameters.Find("beta")), CountColumns(parameters.Find("delta")));
    }

    /// <param name="parameters">The model's JSON.</param>
    /// <param name="periodMembers">The members that describe a period in this family, and that a break may set.</param>
    public static NStateModel Read(ParameterValue parameters, string[] periodMembers)
    {
        var factorMembers = periodMembers.Contains("beta") ? FactorMoments.Members : [];
        parameters.AllowOnly(["model", "errors", .. periodMembers, "breaks", "highRegime", .. factorMembers]);

        var errors = parameters.Find("errors")?.Text();
        ModelException.Unless(errors is null or "normal", "'errors' must be 'normal' in this model");
        return new NStateReader(parameters, periodMembers).ReadModel();
    }

    private static int CountRegimes(ParameterValue gamma)
    {
        var rows = gamma.Each(row => row).Length;
        ModelException.Unless(
            rows is >= 1 and <= NStateModel.MostRegimes,
            $"'gamma' must have a row for each regime, from 1 to {NStateModel.MostRegimes}"
        );
        return rows;
    }

    private static int CountColumns(ParameterValue? table)
    {
        var rows = table?.Table(rows: null, eachRow: "", columns: null, eachColumn: "regime") ?? [];
        return rows.Length == 0 ? 0 : rows[0].Length;
    }

    private static Real ReadGamma(ParameterValue gamma)
    {
        if (gamma.Element.ValueKind != JsonValueKind.String)
        {
            return gamma.Number();
        }

        return gamma.Text() switch
        {
            NStateWriter.Always => double.PositiveInfinity,
            NStateWriter.Never => double.NegativeInfinity,
            _ => throw gamma.Error($"must hold numbers, '{NStateWriter.Always}' or '{NStateWriter.Never}'"),
        };
    }

    private NStateModel ReadModel()
    {
        var breaks = parameters.Find("breaks")?.Each(change => change) ?? [];
        List<Period> periods = [ReadPeriod(DateTime.MinValue, changes: [])];
        foreach (var change in breaks)
        {
            periods.Add(ReadBreak(change));
        }

        var highRegime = parameters.Find("highRegime")?.Regime(regimes);
        var factorMoments = FactorMoments.Parse(parameters, factors, scale: periods[0].Scale[0].Value);
        return new NStateModel([.. periods], highRegime, factorMoments);
    }

    private Period ReadBreak(ParameterValue change)
    {
        change.AllowOnly(["from", .. periodMembers]);
        breaksRead.Add(change);
        var changes = Array.FindAll(periodMembers, name => change.Find(name) is not null);
        return ReadPeriod(change["from"].Time(), changes);
    }

    private Period ReadPeriod(DateTime from, string[] changes)
    {
        var mean = Find("mean")?.ByRegime(regimes) ?? new double[regimes];
        var ar = TableOrZeros("ar", regimes, "regime", lags, "lag");
        var beta = TableOrZeros("beta", regimes, "regime", factors, "factor");
        var scale = Require("scale").ByRegime(regimes);
        var hurdles = ReadHurdles();
        var feedback = periodMembers.Contains("theta") ? ReadFeedback() : null;
        return new Period(from, changes, mean.Constants(), ar, beta, scale.Constants(), hurdles, feedback);
    }

    private Hurdles ReadHurdles()
    {
        var hurdles = regimes - 1;
        var gamma = Require("gamma").Each(row => row.Each(ReadGamma, hurdles, "hurdle"), regimes, "regime");
        var delta = TableOrZeros("delta", hurdles, "hurdle", factors, "factor");
        var rho = Find("rho")?.Numbers(hurdles, "hurdle") ?? new double[hurdles];
        return new Hurdles(gamma, delta, rho.Constants());
    }

    private VolatilityFeedback ReadFeedback()
    {
        var theta = Require("theta").Numbers(2, "of premium and surprise");
        return new VolatilityFeedback(Premium: theta[0], Surprise: theta[1]);
    }

    private Real[][] TableOrZeros(string name, int rows, string eachRow, int columns, string eachColumn)
    {
        var table = Find(name)?.Table(rows, eachRow, columns, eachColumn) ?? Arrays.Of(rows, _ => new double[columns]);
        return table.Constants();
    }

    private ParameterValue? Find(string name) => FindInBreaks(name) ?? parameters.Find(name);

    private ParameterValue Require(string name) => FindInBreaks(name) ?? parameters[name];

    private ParameterValue? FindInBreaks(string name) =>
        breaksRead.Select(change => change.Find(name)).LastOrDefault(value => value is not null);
}
