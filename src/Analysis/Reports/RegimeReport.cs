using System.Xml.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>One symbol's states, whose returns are fractions times <paramref name="UnitFactor"/>.</summary>
internal sealed record RegimeHistory(RegimeState[] States, FitDocument Parameters, double UnitFactor);

/// <summary>The regime history of each symbol in a file.</summary>
internal static class RegimeReport
{
    private const int MostSpells = 15;

    public static string Of(List<RegimeHistory> all) =>
        Page.Of(
            all is [{ States: [var first, ..] }] ? $"Regimes of {first.Symbol}" : $"Regimes of {all.Count} symbols",
            all.Where(history => history.States is not []).Select(Section)
        );

    private static XElement Section(RegimeHistory history)
    {
        var (states, toPercent, spells) = (history.States, 100 / history.UnitFactor, SpellsOf(history.States));
        var dates = Chart.Dates(Array.ConvertAll(states, state => state.Time));
        Plot[] Plots(params (string Name, Func<RegimeState, double?> Value, Stroke Stroke)[] wanted) =>
            [
                .. wanted
                    .Where(plot => states.Any(state => plot.Value(state) is not null))
                    .Select(
                        (plot, index) =>
                            new Plot(
                                plot.Name,
                                Chart.ColourOf(index),
                                Array.ConvertAll(states, state => plot.Value(state) ?? double.NaN),
                                plot.Stroke
                            )
                    ),
            ];
        XElement? Draw(string caption, Plot[] plots) => plots is [] ? null : Chart.Of(caption, dates, plots);

        return new XElement(
            "section",
            Page.Text("h2", states[0].Symbol),
            Page.List(Findings(history, spells, toPercent)),
            RiskChart.Of(
                "Returns in percent, and their forecasts",
                dates,
                Array.ConvertAll(states, state =>
                    (
                        toPercent * state.Return,
                        state.Previous is { } risk
                            ? new TailRisk(toPercent * risk.ValueAtRisk, toPercent * risk.Cte)
                            : (TailRisk?)null
                    )
                )
            ),
            Draw(
                "Probability of high volatility",
                Plots(
                    ("At the time", state => state.High, Stroke.Line),
                    ("In hindsight", state => state.Smoothed?[state.HighRegime ?? 1], Stroke.Line)
                )
            ),
            Draw(
                "Latent factor",
                Plots(
                    ("Factor", state => state.Latent, Stroke.Line),
                    ("Threshold", state => state.Threshold, Stroke.Dashed)
                )
            ),
            Draw(
                "Regime probabilities",
                Plots([
                    .. Enumerable
                        .Range(0, history.Parameters.Parameters.Model.RegimeCount)
                        .Select(regime =>
                            (
                                $"Regime {regime}",
                                (Func<RegimeState, double?>)(
                                    state => state.Latent is null ? state.Probabilities?[regime] : null
                                ),
                                Stroke.Line
                            )
                        ),
                ])
            ),
            spells is []
                ? null
                : Page.Table(
                    new TextTable(
                        spells.Count > MostSpells
                            ? $"The {MostSpells} longest spells of high volatility"
                            : "Spells of high volatility",
                        ["From", "Through", "Returns", "Sum", "Worst"],
                        [
                            .. spells
                                .OrderByDescending(spell => spell.Count)
                                .Take(MostSpells)
                                .OrderBy(spell => spell[0].Sequence)
                                .Select(
                                    string[] (spell) =>
                                        [
                                            Times.Short(spell[0].Time),
                                            Times.Short(spell[^1].Time),
                                            $"{spell.Count}",
                                            $"{toPercent * spell.Sum(state => state.Return):F2}%",
                                            $"{toPercent * spell.Min(state => state.Return):F2}%",
                                        ]
                                ),
                        ]
                    )
                ),
            Page.Text(
                "p",
                $"Parameters, for returns in {history.Parameters.Unit}: {history.Parameters.Parameters.ToJson().ToJsonString()}"
            )
        );
    }

    private static IEnumerable<string> Findings(RegimeHistory history, List<List<RegimeState>> spells, double toPercent)
    {
        var (states, fit) = (history.States, history.Parameters);
        yield return $"{states.Length} returns from {Times.Short(states[0].Time)} to {Times.Short(states[^1].Time)}, under the {fit.Parameters.Model.Family} model, version {fit.Version}.";
        if (Array.FindLast(states, state => state.IsReady) is { IsReady: true } last)
        {
            yield return $"After the return of {Times.Short(last.Time)} the probability of high volatility was {last.High:0.0%}, "
                + $"the next {last.Next.Level:0.##%} VaR {toPercent * last.Next.ValueAtRisk:G3}% and the CTE {toPercent * last.Next.Cte:G3}%.";
            yield return $"Spells of high volatility: {spells.Count}, covering {spells.Sum(spell => spell.Count) / (double)states.Length:0%} of the returns.";
            yield return $"VaR breaches: {states.Count(state => state.VarBreach == true)}, where {last.Next.Level * states.Count(state => state.IsReady):0.#} were expected. "
                + $"CTE breaches: {states.Count(state => state.CteBreach == true)}.";
        }

        if (fit.Fit?.Through >= states[0].Time)
        {
            yield return $"The parameters were fitted on returns through {Times.Short(fit.Fit.Through)}, so the figures up to then are in sample. A backtest shows how the forecasts do out of sample.";
        }
    }

    /// <summary>From each entry until the exit, at the alerts' usual thresholds.</summary>
    private static List<List<RegimeState>> SpellsOf(RegimeState[] states)
    {
        var (spells, isInside) = (new List<List<RegimeState>>(), false);
        foreach (var state in states)
        {
            if (!isInside && state.High >= HighVolatility.UsualEntry)
            {
                spells.Add([]);
                isInside = true;
            }

            isInside &= !(state.High <= HighVolatility.UsualExit);
            (isInside ? spells[^1] : null)?.Add(state);
        }

        return spells;
    }
}
