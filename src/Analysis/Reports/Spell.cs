using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>An unbroken run of states in high volatility.</summary>
internal sealed record Spell(List<RegimeState> States)
{
    public RegimeState First => States[0];

    public RegimeState Last => States[^1];

    public int Length => States.Count;

    /// <summary>
    /// Finds the spells at the alerts' usual thresholds. Each runs from an entry up to, but not including, its exit.
    /// </summary>
    public static List<Spell> AllIn(RegimeState[] states)
    {
        var spells = new List<Spell>();
        Spell? current = null;
        foreach (var state in states)
        {
            if (current is null && state.High >= HighVolatility.UsualEntry)
            {
                current = new Spell([]);
                spells.Add(current);
            }
            else if (state.High <= HighVolatility.UsualExit)
            {
                current = null;
            }

            current?.States.Add(state);
        }

        return spells;
    }
}
