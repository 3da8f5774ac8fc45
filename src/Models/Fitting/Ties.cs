namespace RegimeMonitor.Models.Fitting;

/// <summary>Applies a spec: elements that it shares get one slot, and one that breaks gets a new slot from that date on.</summary>
internal sealed class Ties(ModelSpec spec)
{
    private readonly Dictionary<string, Slot> slots = [];
    private readonly HashSet<string> asked = [];

    /// <param name="name">The member of the parameters.</param>
    /// <param name="regime">The element's first index.</param>
    /// <param name="rest">Its other indices, such as <c>[0][1]</c>.</param>
    /// <param name="period">How many breaks have passed.</param>
    /// <param name="make">Called if the element has no slot yet.</param>
    /// <param name="isShared">Whether all regimes share it, whatever the spec says.</param>
    public Slot Of(string name, int regime, string rest, int period, Func<Slot> make, bool isShared = false)
    {
        var (element, path) = ($"{name}[{regime}]", $"{name}[{regime}]{rest}");
        asked.UnionWith([name, element, path]);
        var group = Array.Find(spec.Shared, names =>
            names.Length > 1 && (names.Contains(element) || names.Contains(path))
        );
        isShared |= spec.Shares(name);
        bool Covers(string listed) =>
            listed == name
            || listed == element
            || listed == path
            || group?.Contains(listed) == true
            || (isShared && listed.StartsWith(name + "[", StringComparison.Ordinal));
        var lastBreak = Array.FindLastIndex(spec.Breaks[..period], change => change.In.Any(Covers));
        var key =
            $"{(isShared ? name + rest : group is null ? path : group[0] + (group.Contains(path) ? "" : rest))}@{lastBreak}";
        return slots.TryGetValue(key, out var slot) ? slot : slots[key] = make();
    }

    /// <summary>A name that matched nothing would otherwise be ignored without a word.</summary>
    public void RefuseUnknownNames()
    {
        var unknown = spec
            .Shared.Concat(spec.Breaks.Select(change => change.In))
            .SelectMany(names => names)
            .FirstOrDefault(name => !asked.Contains(name));
        var known = string.Join(", ", asked.Where(name => !name.Contains('[', StringComparison.Ordinal)));
        ModelException.Unless(
            unknown is null,
            $"the spec names '{unknown}', which this fit does not estimate. It has {known}, and their elements such as scale[0]"
        );
        var mixed = Array.Find(spec.Shared, group =>
            group is [var only]
                ? only.Contains('[', StringComparison.Ordinal)
                : group.Any(name => !name.Contains('[', StringComparison.Ordinal))
                    || group.DistinctBy(name => name.Split('[')[0]).Count() != 1
        );
        ModelException.Unless(
            mixed is null,
            $"the spec shares {string.Join(" and ", mixed ?? [])}. An entry is one name, or several elements of one parameter"
        );
    }
}
