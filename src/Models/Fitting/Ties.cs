namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// Hands out slots as a spec demands. Values that the spec shares get the same slot, and a value that breaks gets a new
/// slot from that date on.
/// </summary>
internal sealed class Ties(ModelSpec spec)
{
    // Tied values have one name here. LastBreak is the latest break that changed the value, or −1 if none has.
    private readonly Dictionary<(string Name, int LastBreak), Slot> slots = [];

    // Every name by which a spec could refer to a value that the fit has asked for.
    private readonly HashSet<string> known = [];

    /// <summary>The slot of one value, such as <c>ar[1][0]</c>, in one period.</summary>
    /// <param name="name">The parameter's name in the JSON, such as <c>ar</c>.</param>
    /// <param name="regime">The value's first index.</param>
    /// <param name="rest">The value's other indices, such as <c>[0][1]</c>, or else an empty string.</param>
    /// <param name="period">How many breaks have passed.</param>
    /// <param name="make">Makes a slot. It is called only if the value has none yet.</param>
    /// <param name="isShared">Whether all regimes share the value, whatever the spec says.</param>
    public Slot Of(string name, int regime, string rest, int period, Func<Slot> make, bool isShared = false)
    {
        var value = new Address(name, regime, rest);
        known.UnionWith([value.Parameter, value.Row, value.Path]);

        var isCommon = isShared || spec.Shares(name);
        var group = GroupOf(value);
        var key = (TiedName(value, group, isCommon), LastBreak(value, group, isCommon, period));
        if (!slots.TryGetValue(key, out var slot))
        {
            slot = make();
            slots[key] = slot;
        }

        return slot;
    }

    /// <summary>
    /// Refuses a spec that names something for which no slot was asked, or that shares things which cannot be equal.
    /// Either would otherwise be ignored without a word. Call this once the fit has all its slots.
    /// </summary>
    public void RefuseUnknownNames()
    {
        var lists = spec.Shared.Concat(spec.Breaks.Select(change => change.In));
        var unknown = lists.SelectMany(names => names).FirstOrDefault(name => !known.Contains(name));
        if (unknown is not null)
        {
            var parameters = string.Join(", ", known.Where(name => !ModelSpec.IsElement(name)));
            throw new ModelException(
                $"the spec names '{unknown}', which this fit does not estimate. "
                    + $"It has {parameters}, and their elements such as scale[0]"
            );
        }

        var malformed = Array.Find(spec.Shared, group => !CanBeShared(group));
        if (malformed is not null)
        {
            throw new ModelException(
                $"the spec shares {string.Join(" and ", malformed)}. "
                    + "An entry is one name, or several elements of one parameter"
            );
        }
    }

    private static bool CanBeShared(string[] group)
    {
        if (group.Length == 1)
        {
            return !ModelSpec.IsElement(group[0]);
        }

        var parameters = group.Select(name => name.Split('[')[0]).Distinct();
        return group.All(ModelSpec.IsElement) && parameters.Count() == 1;
    }

    /// <summary>The name that a value has in common with all the values that it is tied to.</summary>
    private static string TiedName(Address value, string[] group, bool isCommon)
    {
        if (isCommon)
        {
            return value.Parameter + value.Rest;
        }

        if (group is [])
        {
            return value.Path;
        }

        // A group of whole rows ties them column by column.
        return group.Contains(value.Path) ? group[0] : group[0] + value.Rest;
    }

    /// <summary>The elements that the spec holds equal, if the value or its row is among them.</summary>
    private string[] GroupOf(Address value)
    {
        var groups = spec.Shared.Where(group => group.Length > 1);
        return groups.FirstOrDefault(group => group.Contains(value.Row) || group.Contains(value.Path)) ?? [];
    }

    /// <summary>The latest break before the period that names the value, or anything that it is tied to.</summary>
    private int LastBreak(Address value, string[] group, bool isCommon, int period)
    {
        bool Changes(string listed)
        {
            var namesValue = listed == value.Parameter || listed == value.Row || listed == value.Path;
            var namesAnyElement = listed.StartsWith(value.Parameter + "[", StringComparison.Ordinal);
            return namesValue || group.Contains(listed) || (isCommon && namesAnyElement);
        }

        return Array.FindLastIndex(spec.Breaks[..period], change => change.In.Any(Changes));
    }

    /// <summary>
    /// Where one value is. A spec can name <c>ar[1][0]</c> by that path, by its row <c>ar[1]</c>, or as <c>ar</c>.
    /// </summary>
    private sealed record Address(string Parameter, int Regime, string Rest)
    {
        public string Row => $"{Parameter}[{Regime}]";

        public string Path => Row + Rest;
    }
}
