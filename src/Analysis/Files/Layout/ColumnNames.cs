using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Looks a column's name up in the <see cref="Vocabulary"/>, however it is spelled and decorated.</summary>
internal static class ColumnNames
{
    private const int LongestName = 80;

    private static readonly char[] Digits = [.. "0123456789"];
    private static readonly string[] Suffixes = ["usd", "eur", "gbp", "utc", "gmt"];
    private static readonly Dictionary<string, KnownName> Known = IndexVocabulary();

    public static Role? RoleOf(string name) => Find(name)?.Role;

    /// <summary>The role of exactly this one of a name's <see cref="Spellings"/>.</summary>
    public static Role? RoleOfSpelling(string word) => Known.TryGetValue(word, out var known) ? known.Role : null;

    /// <summary>A remark in brackets, a leading number, and a currency or zone at the end make no difference.</summary>
    public static KnownName? Find(string name)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        // One letter is a name only in lower case, as an exchange's API writes it. C and V are tickers.
        if (name.Length == 1)
        {
            return Known.TryGetValue(name, out var letter) ? letter : null;
        }

        foreach (var spelling in Spellings(name))
        {
            if (spelling.Length > 1 && Known.TryGetValue(spelling, out var known))
            {
                return known;
            }
        }

        return null;
    }

    /// <summary>The whole name, and then the name with more and more of its decoration removed.</summary>
    public static IEnumerable<string> Spellings(string name)
    {
        yield return PlainText.Word(name);

        var bare = PlainText.Word(WithoutRemark(name)).TrimStart(Digits);
        yield return bare;

        foreach (var suffix in Suffixes)
        {
            if (bare.EndsWith(suffix, StringComparison.Ordinal))
            {
                yield return bare[..^suffix.Length];
            }
        }
    }

    /// <summary>A bracket at the very start, as in [Close], opens the name and not a remark.</summary>
    private static string WithoutRemark(string name)
    {
        for (var i = 1; i < name.Length; i++)
        {
            if (name[i] is '(' or '[' or '（')
            {
                return name[..i];
            }
        }

        return name;
    }

    private static Dictionary<string, KnownName> IndexVocabulary()
    {
        var known = new Dictionary<string, KnownName>();
        foreach (var role in Enum.GetValues<Role>())
        {
            foreach (var (rank, name) in Vocabulary.NamesOf(role).Index())
            {
                known.Add(PlainText.Word(name), new KnownName(role, rank));
            }
        }

        return known;
    }
}
