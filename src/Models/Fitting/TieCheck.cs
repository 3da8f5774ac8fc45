namespace RegimeMonitor.Models.Fitting;

/// <summary>Takes a model's parameters, and finds out whether those that a spec ties together are equal.</summary>
internal sealed class TieCheck(ModelSpec spec)
{
    private readonly Ties ties = new(spec);

    /// <summary>Whether the values that were added so far keep every tie between them.</summary>
    public bool AreKept { get; private set; } = true;

    /// <summary>Adds the value of one element, which is named as for <see cref="Ties.Of"/>.</summary>
    public void Add(string name, int regime, string rest, double value, int breaksPassed = 0, bool isShared = false)
    {
        // Tied elements get one slot, which holds the value of the first of them.
        var slot = ties.Of(name, regime, rest, breaksPassed, () => Slot.Fixed(value), isShared);
        AreKept &= slot.ValueAt([]) == value;
    }

    /// <summary>Adds a parameter that has a value for each regime.</summary>
    public void Add(string name, double[] values, int breaksPassed = 0, bool isShared = false)
    {
        foreach (var (regime, value) in values.Index())
        {
            Add(name, regime, rest: "", value, breaksPassed, isShared);
        }
    }

    /// <summary>Adds a parameter that has a row for each regime.</summary>
    public void Add(string name, double[][] rows, int breaksPassed = 0, bool isShared = false)
    {
        foreach (var (regime, row) in rows.Index())
        {
            foreach (var (column, value) in row.Index())
            {
                Add(name, regime, $"[{column}]", value, breaksPassed, isShared);
            }
        }
    }
}
