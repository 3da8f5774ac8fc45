using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads <c>baskets</c>. Each becomes the settings of the symbol with its name.</summary>
internal static class BasketSettings
{
    public static List<PatternOverride<SymbolSettings>> Read(SettingsSection root, BySymbol<SymbolSettings> symbols)
    {
        var baskets = root.Objects("baskets")
            .ConvertAll(entry => (Entry: entry, Name: NameOf(entry), Basket: BasketOf(entry)));
        var names = new HashSet<string>();
        foreach (var (entry, name, _) in baskets)
        {
            if (!names.Add(name) || baskets.Exists(other => ColumnsOf(other.Basket).Contains(name)))
            {
                throw entry.Error("name", $"is '{name}', which is also the name of a basket, a member or a factor");
            }
        }

        return baskets.ConvertAll(one =>
        {
            // The model that all symbols have is seldom meant for a basket, but one that a pattern gives its name is.
            var inherited = symbols.For(one.Name);
            var isChosen =
                inherited.Refit.Model.IsJoint
                || inherited.Refit.Model.Family != symbols.Default.Refit.Model.Family
                || one.Basket.Members.Count == 1;
            var settings = inherited.With(one.Entry, one.Basket, isChosen ? null : FitOptions.BasketFamily);
            return new PatternOverride<SymbolSettings>(
                one.Name,
                settings with
                {
                    Filter = settings.Filter with
                    {
                        BarGrace = one.Entry.Value("grace", ValueSyntax.Duration) ?? settings.Filter.BarGrace,
                    },
                }
            );
        });
    }

    /// <summary>The baskets that each symbol is in.</summary>
    public static ILookup<string, string> ByColumn(BySymbol<SymbolSettings> symbols) =>
        symbols
            .Overrides.SelectMany(entry =>
                entry.Value.Filter.Basket is { } basket ? ColumnsOf(basket).Select(column => (column, entry.Match)) : []
            )
            .ToLookup(route => route.column, route => route.Match);

    private static IEnumerable<string> ColumnsOf(Basket basket) => basket.Members.Concat(basket.Factors);

    private static string NameOf(SettingsSection entry) =>
        entry.Text("name") is var name && Symbols.Problem(name) is { } problem
            ? throw entry.Error("name", $"is no symbol: {problem}")
        : name!.AsSpan().ContainsAny("*?\\") ? throw entry.Error("name", "cannot have *, ? or a backslash")
        : name!;

    private static Basket BasketOf(SettingsSection entry)
    {
        string[]? Names(string key) =>
            entry.List(key) is var names
            && names?.Select(Symbols.Problem).OfType<string>().FirstOrDefault() is { } problem
                ? throw entry.Error(key, $"has one that is no symbol: {problem}")
                : names;
        try
        {
            return new Basket(
                Names("members") ?? throw entry.Error("members", "is missing"),
                Names("factors"),
                entry.Values("weights", ValueSyntax.Weight)
            );
        }
        catch (ModelException error)
        {
            throw entry.Error("members", $"cannot be used: {error.Message}");
        }
    }
}
