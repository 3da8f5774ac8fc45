using System.Xml.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>The regime history of each symbol in a file, as one HTML page.</summary>
internal static class RegimeReport
{
    private const int MostSpells = 15;

    private static readonly string[] SpellHeader = ["From", "Through", "Returns", "Sum", "Worst"];

    public static string Of(List<RegimeHistory> histories)
    {
        var isOfOneSymbol = histories.Count == 1 && histories[0].States.Length > 0;
        var subject = isOfOneSymbol ? histories[0].States[0].Symbol : Plural.Of(histories.Count, "symbol");
        var sections = histories.Where(history => history.States.Length > 0).Select(Section);
        return Page.Of($"Regimes of {subject}", sections);
    }

    private static XElement Section(RegimeHistory history)
    {
        var spells = Spell.AllIn(history.States);
        var section = new XElement("section", Page.Text("h2", history.States[0].Symbol));
        section.Add(Page.List(Findings(history, spells)));
        section.Add(new RegimeCharts(history).All());
        if (spells.Count > 0)
        {
            section.Add(Page.Table(SpellTable(history, spells)));
        }

        var json = history.Parameters.Parameters.ToJson().ToJsonString();
        section.Add(Page.Text("p", $"Parameters, for returns in {history.Parameters.Unit}: {json}"));
        return section;
    }

    private static IEnumerable<string> Findings(RegimeHistory history, List<Spell> spells)
    {
        var states = history.States;
        yield return Scope(history);

        var lastReady = Array.FindLast(states, state => state.IsReady);
        if (lastReady is { IsReady: true })
        {
            yield return Outlook(history, lastReady, lastReady.Next);
            yield return TimeInSpells(states, spells);
            yield return Breaches(states, lastReady.Next.Level);
        }

        var fit = history.Parameters.Fit;
        if (fit?.Through >= states[0].Time)
        {
            yield return $"The parameters were fitted on returns through {Times.Short(fit.Through)}, "
                + "so the figures up to then are in sample. A backtest shows how the forecasts do out of sample.";
        }
    }

    private static string Scope(RegimeHistory history)
    {
        var returns = Plural.Of(history.States.Length, "return");
        var from = Times.Short(history.States[0].Time);
        var through = Times.Short(history.States[^1].Time);
        var family = history.Parameters.Parameters.Model.Family;
        return $"{returns} from {from} to {through}, under the {family} model, version {history.Parameters.Version}.";
    }

    private static string Outlook(RegimeHistory history, RegimeState last, Forecast next)
    {
        var valueAtRisk = history.InPercent(next.ValueAtRisk);
        var cte = history.InPercent(next.Cte);
        return $"After the return of {Times.Short(last.Time)} the probability of high volatility was {last.High:0.0%}, "
            + $"the next {next.Level:0.##%} VaR {valueAtRisk:G3}% and the CTE {cte:G3}%.";
    }

    private static string TimeInSpells(RegimeState[] states, List<Spell> spells)
    {
        var share = spells.Sum(spell => spell.Length) / (double)states.Length;
        return $"Spells of high volatility: {spells.Count}, covering {share:0%} of the returns.";
    }

    private static string Breaches(RegimeState[] states, double level)
    {
        var varBreaches = states.Count(state => state.VarBreach == true);
        var cteBreaches = states.Count(state => state.CteBreach == true);
        var expected = level * states.Count(state => state.IsReady);
        return $"VaR breaches: {varBreaches}, where {expected:0.#} were expected. CTE breaches: {cteBreaches}.";
    }

    /// <summary>The longest spells, in the order in which they happened.</summary>
    private static TextTable SpellTable(RegimeHistory history, List<Spell> spells)
    {
        var title =
            spells.Count > MostSpells
                ? $"The {Plural.Of(MostSpells, "longest spell")} of high volatility"
                : "Spells of high volatility";
        var longest = spells.OrderByDescending(spell => spell.Length).Take(MostSpells);
        var rows = longest.OrderBy(spell => spell.First.Sequence).Select(spell => SpellRow(history, spell));
        return new TextTable(title, SpellHeader, [.. rows]);
    }

    private static string[] SpellRow(RegimeHistory history, Spell spell)
    {
        var sum = history.InPercent(spell.States.Sum(state => state.Return));
        var worst = history.InPercent(spell.States.Min(state => state.Return));
        var from = Times.Short(spell.First.Time);
        var through = Times.Short(spell.Last.Time);
        return [from, through, $"{spell.Length}", $"{sum:F2}%", $"{worst:F2}%"];
    }
}
