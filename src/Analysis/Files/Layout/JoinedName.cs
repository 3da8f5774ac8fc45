using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>A column whose name has a field and a symbol, as in AAPL.Close, Close_AAPL or ('Close', 'AAPL').</summary>
internal sealed partial record JoinedName(Column Column, KnownName Field, string Symbol)
{
    private const int LongestName = 200;

    // A shorter part, such as the c of BRK.c, is not taken for a field.
    private const int ShortestField = 3;

    /// <summary>The split of the column's name that has the most preferred field, or null if there is none.</summary>
    public static JoinedName? Of(Column column)
    {
        if (column.Name.Length > LongestName)
        {
            return null;
        }

        var name = column.Name.Trim('(', ')', '\'', ' ');
        var splits = new List<JoinedName?>();
        foreach (var joint in Joint().EnumerateMatches(name))
        {
            var before = name[..joint.Index];
            var after = name[(joint.Index + joint.Length)..];
            splits.Add(TryMake(column, field: before, symbol: after));
            splits.Add(TryMake(column, field: after, symbol: before));
        }

        return splits.OfType<JoinedName>().MinBy(split => split.Field);
    }

    private static JoinedName? TryMake(Column column, string field, string symbol)
    {
        if (field.Length < ShortestField || symbol == "" || ColumnNames.Find(field) is not { } known)
        {
            return null;
        }

        return Roles.IsPriceOrReturn(known.Role) ? new JoinedName(column, known, symbol) : null;
    }

    [GeneratedRegex(@"', '|[._ :|-]+")]
    private static partial Regex Joint();
}
