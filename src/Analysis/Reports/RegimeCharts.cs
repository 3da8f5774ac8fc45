using System.Xml.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>The charts of one symbol in a regime report.</summary>
internal sealed class RegimeCharts(RegimeHistory history)
{
    private readonly RegimeState[] states = history.States;
    private readonly Func<int, string> dates = Chart.Dates(Array.ConvertAll(history.States, state => state.Time));

    /// <summary>The charts for which the states have any figures.</summary>
    public IEnumerable<XElement> All()
    {
        XElement?[] charts = [Returns(), HighProbability(), LatentFactor(), RegimeProbabilities()];
        return charts.OfType<XElement>();
    }

    private XElement Returns() =>
        RiskChart.Of("Returns in percent, and their forecasts", dates, Array.ConvertAll(states, InPercent));

    private RiskPoint InPercent(RegimeState state)
    {
        var percent = history.InPercent(state.Return);
        if (state.Previous is not { } forecast)
        {
            return new RiskPoint(percent, Forecast: null);
        }

        var risk = new TailRisk(history.InPercent(forecast.ValueAtRisk), history.InPercent(forecast.Cte));
        return new RiskPoint(percent, risk);
    }

    private XElement? HighProbability() =>
        Draw(
            "Probability of high volatility",
            new Curve("At the time", state => state.High),
            new Curve("In hindsight", state => state.Smoothed?[state.HighRegime ?? 1])
        );

    private XElement? LatentFactor() =>
        Draw(
            "Latent factor",
            new Curve("Factor", state => state.Latent),
            new Curve("Threshold", state => state.Threshold, Stroke.Dashed)
        );

    /// <summary>A model without a latent factor shows its regimes in that chart's place.</summary>
    private XElement? RegimeProbabilities()
    {
        static Curve CurveOf(int regime) =>
            new($"Regime {regime}", state => state.Latent is null ? state.Probabilities?[regime] : null);

        var regimes = Enumerable.Range(0, history.Parameters.Parameters.Model.RegimeCount);
        return Draw("Regime probabilities", regimes.Select(CurveOf));
    }

    /// <summary>Leaves out the curves that have no values, and returns null if that is all of them.</summary>
    private XElement? Draw(string caption, params IEnumerable<Curve> curves)
    {
        var plots = new List<Plot>();
        foreach (var curve in curves)
        {
            if (states.Any(state => curve.Figure(state) is not null))
            {
                var values = Array.ConvertAll(states, state => curve.Figure(state) ?? double.NaN);
                plots.Add(new Plot(curve.Name, Chart.ColourOf(plots.Count), values, curve.Stroke));
            }
        }

        return plots.Count == 0 ? null : Chart.Of(caption, dates, [.. plots]);
    }

    private sealed record Curve(string Name, Func<RegimeState, double?> Figure, Stroke Stroke = Stroke.Line);
}
