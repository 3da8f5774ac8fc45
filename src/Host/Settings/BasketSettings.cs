using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads <c>baskets</c>. Each basket becomes the settings of the symbol with its name.</summary>
internal static class BasketSettings
{
    private const string PatternCharacters = "*?\\";

    public static List<PatternOverride<SymbolSettings>> Read(SettingsSection root, BySymbol<SymbolSettings> symbols)
    {
        var entries = root.Objects("baskets").ConvertAll(ReadEntry);
        RefuseClashingNames(entries);
        return entries.ConvertAll(entry => new PatternOverride<SymbolSettings>(entry.Name, SettingsOf(entry, symbols)));
    }

    /// <summary>For each symbol, the names of the baskets in which it is a member or a factor.</summary>
    public static ILookup<string, string> ByColumn(BySymbol<FilterRules> symbols)
    {
        var routes = new List<(string Column, string BasketName)>();
        foreach (var (name, rules) in symbols.Overrides)
        {
            if (rules.Basket is { } basket)
            {
                routes.AddRange(ColumnsOf(basket).Select(column => (column, name)));
            }
        }

        return routes.ToLookup(route => route.Column, route => route.BasketName);
    }

    private static Entry ReadEntry(SettingsSection section) => new(section, ReadName(section), ReadBasket(section));

    private static string ReadName(SettingsSection section)
    {
        var name = section.Text("name") ?? "";
        if (Symbols.Problem(name) is { } problem)
        {
            throw section.Error("name", $"is no symbol: {problem}");
        }

        // The name is used as a symbol pattern, which must match this basket alone.
        if (name.AsSpan().ContainsAny(PatternCharacters))
        {
            throw section.Error("name", "cannot have *, ? or a backslash");
        }

        return name;
    }

    private static Basket ReadBasket(SettingsSection section)
    {
        var members = ReadSymbols(section, "members") ?? throw section.Error("members", "is missing");
        var factors = ReadSymbols(section, "factors");
        var weights = section.Values("weights", ValueSyntax.Weight);
        try
        {
            return new Basket(members, factors, weights);
        }
        catch (ModelException error)
        {
            throw section.Error("members", $"cannot be used: {error.Message}");
        }
    }

    private static string[]? ReadSymbols(SettingsSection section, string key)
    {
        var names = section.List(key);
        foreach (var name in names ?? [])
        {
            if (Symbols.Problem(name) is { } problem)
            {
                throw section.Error(key, $"has one that is no symbol: {problem}");
            }
        }

        return names;
    }

    private static void RefuseClashingNames(List<Entry> entries)
    {
        var taken = entries.SelectMany(entry => ColumnsOf(entry.Basket)).ToHashSet();
        foreach (var (section, name, _) in entries)
        {
            if (!taken.Add(name))
            {
                throw section.Error("name", $"is '{name}', which is also the name of a basket, a member or a factor");
            }
        }
    }

    private static SymbolSettings SettingsOf(Entry entry, BySymbol<SymbolSettings> symbols)
    {
        var inherited = symbols.For(entry.Name);

        // The model of all symbols is seldom meant for a basket of several members, which gets the basket family
        // instead. A joint model is kept, and so is one that a pattern has chosen for the basket's name.
        var model = inherited.Refit.Model;
        var isChosenByPattern = model.Family != symbols.Default.Refit.Model.Family;
        var keepsFamily = model.IsJoint || isChosenByPattern || entry.Basket.Members.Count == 1;
        var settings = inherited.With(entry.Section, entry.Basket, keepsFamily ? null : FitOptions.BasketFamily);

        var grace = entry.Section.Value("grace", ValueSyntax.Duration) ?? settings.Filter.BarGrace;
        return settings with { Filter = settings.Filter with { BarGrace = grace } };
    }

    private static IEnumerable<string> ColumnsOf(Basket basket) => basket.Members.Concat(basket.Factors);

    private sealed record Entry(SettingsSection Section, string Name, Basket Basket);
}
