using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>A column whose name has a field and a symbol, as in AAPL.Close, Close_AAPL or ('Close', 'AAPL').</summary>
internal sealed partial record JoinedName(Column Column, KnownName Field, string Symbol)
{
    private const int LongestName = 200;

    // A shorter part, such as the c of BRK.c, is not taken for a field.
    private const int ShortestField = 3;

    /// <summary>The split of the column's name that has the most preferred field, or null if there is none.</summary>
    public static JoinedName? Of(Column column) =>
        Splits(column.Name)
            .Select(split => TryMake(column, split.Field, split.Symbol))
            .OfType<JoinedName>()
            .MinBy(name => name.Field);

    /// <summary>Every way to cut a name into what could be a field and a symbol.</summary>
    public static List<(string Field, string Symbol)> Splits(string whole)
    {
        if (whole.Length > LongestName)
        {
            return [];
        }

        var name = whole.Trim('(', ')', '\'', ' ');
        var splits = new List<(string Field, string Symbol)>();
        foreach (var joint in Joint().EnumerateMatches(name))
        {
            var before = name[..joint.Index];
            var after = name[(joint.Index + joint.Length)..];
            splits.Add((Field: before, Symbol: after));
            splits.Add((Field: after, Symbol: before));
        }

        return splits.FindAll(split => split.Field.Length >= ShortestField && split.Symbol != "");
    }

    private static JoinedName? TryMake(Column column, string field, string symbol)
    {
        if (ColumnNames.Find(field) is not { } known)
        {
            return null;
        }

        return Roles.IsPriceOrReturn(known.Role) ? new JoinedName(column, known, symbol) : null;
    }

    [GeneratedRegex(@"', '|[._ :|-]+")]
    private static partial Regex Joint();
}
