using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>The words in a date, as <see cref="ColumnNames.Plain"/> leaves them.</summary>
internal static class CalendarWords
{
    // English, German, French, Spanish, Portuguese, Italian, Dutch, Polish, Turkish and Russian. Three letters of a word will do.
    private static readonly string[] Months =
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

    private static readonly Dictionary<string, int> MonthNumbers = Months
        .SelectMany((words, index) => Abbreviations(words).Select(word => (Word: word, Month: index + 1)))
        .GroupBy(entry => entry.Word, entry => entry.Month)
        .Where(word => word.Distinct().Count() == 1)
        .ToDictionary(word => word.Key, word => word.First());

    private static readonly HashSet<string> Fillers =
    [
        .. Abbreviations("monday tuesday wednesday thursday friday saturday sunday"),
        .. "t m st nd rd th de of at г 年 月 日 년 월 일".Split(' '),
    ];

    public static int? Month(string word) => MonthNumbers.TryGetValue(word, out var month) ? month : null;

    public static bool IsFiller(string word) => Fillers.Contains(word);

    private static IEnumerable<string> Abbreviations(string words) =>
        words
            .Split(' ')
            .Select(ColumnNames.Plain)
            .SelectMany(word => Enumerable.Range(3, word.Length - 2).Select(length => word[..length]));
}
