namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>The words that occur in dates. Pass a word through <see cref="PlainText.Word"/> to look it up.</summary>
internal static class CalendarWords
{
    private const int ShortestAbbreviation = 3;

    // Each line names a month in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish, Turkish and
    // Russian.
    private static readonly string[] MonthNames =
    [
        "january januar janvier enero janeiro gennaio januari stycznia styczen ocak января январь",
        "february februar fevrier febrero fevereiro febbraio februari lutego luty subat февраля февраль",
        "march marz mrz mars marzo marco maart mrt marca marzec mart марта",
        "april avril abril aprile kwietnia kwiecien nisan апреля апрель",
        "may mai mayo maio maggio mei maja mayis мая май",
        "june juni juin junio junho giugno czerwca czerwiec haziran июня июнь",
        "july juli juillet julio julho luglio lipca lipiec temmuz июля июль",
        "august aout agosto augustus sierpnia sierpien agustos августа",
        "september septembre septiembre setembro settembre wrzesnia wrzesien eylul сентября сентябрь",
        "october oktober octobre octubre outubro ottobre pazdziernika ekim октября октябрь",
        "november novembre noviembre novembro listopada kasim ноября ноябрь",
        "december dezember decembre diciembre dezembro dicembre grudnia grudzien aralik декабря декабрь",
    ];

    private static readonly Dictionary<string, int> MonthNumbers = NumberTheMonths();

    private static readonly HashSet<string> Fillers =
    [
        .. Abbreviations("monday tuesday wednesday thursday friday saturday sunday"),
        .. "t m st nd rd th de of at г 年 月 日 년 월 일".Split(' '),
    ];

    /// <summary>The number, from 1, of the month that the word names or abbreviates.</summary>
    public static int? Month(string word) => MonthNumbers.TryGetValue(word, out var month) ? month : null;

    /// <summary>Whether the word adds nothing to a date, like a weekday or the "th" of "4th".</summary>
    public static bool IsFiller(string word) => Fillers.Contains(word);

    /// <summary>Leaves out an abbreviation that fits two months, such as the French "jui".</summary>
    private static Dictionary<string, int> NumberTheMonths()
    {
        var monthsByWord = MonthNames
            .SelectMany((names, index) => Abbreviations(names).Select(word => (Word: word, Month: index + 1)))
            .Distinct()
            .GroupBy(entry => entry.Word, entry => entry.Month);
        return monthsByWord
            .Where(months => months.Count() == 1)
            .ToDictionary(months => months.Key, months => months.Single());
    }

    /// <summary>Every beginning of each word, from the shortest abbreviation to the whole word.</summary>
    private static IEnumerable<string> Abbreviations(string words)
    {
        foreach (var word in words.Split(' ').Select(PlainText.Word))
        {
            for (var length = ShortestAbbreviation; length <= word.Length; length++)
            {
                yield return word[..length];
            }
        }
    }
}
