using System.Globalization;
using System.Text.RegularExpressions;
using RegimeMonitor.Analysis.Files.Layout;

namespace RegimeMonitor.Analysis.Files.Cells;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>A written date and time, taken apart. Which number is the day is left to the whole column.</summary>
internal readonly partial record struct TimeText(
    int A,
    int B,
    int C,
    bool IsSettled,
    TimeSpan TimeOfDay,
    TimeSpan? Offset
)
{
    private const int Longest = 64;

    /// <summary>A dotted date, or one with a month's name, is day-first wherever it could be.</summary>
    public bool FavoursDayFirst { get; private init; }

    /// <summary>Jan-24 may be a month of 2024, or a day of an unknown year.</summary>
    public bool MayLackYear { get; private init; }

    private bool HasMonthName { get; init; }

    private TimeZoneInfo? Zone { get; init; }

    public static bool IsTimeOfDay(string cell) => Clock().Match(cell) is { Success: true, Index: 0 };

    public static TimeText? TryParse(string cell)
    {
        if (TryParseIso(cell) is { } iso)
        {
            return iso;
        }

        if (cell.Length is < 5 or > Longest)
        {
            return null;
        }

        var text = System.Text.Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(NumberText.Plain));
        text = char.IsLetter(text[0]) ? Weekday().Replace(text, "") : text;
        var clock = Clock().Match(text) is { Success: true } written ? written : CompactClock().Match(text);
        var date = TryParseDate(clock.Success ? text[..clock.Index] : text);
        return !clock.Success ? date
            : date is null ? null
            : WithClock(date.Value, clock.Groups);
    }

    /// <summary>In UTC if it has an offset, and otherwise of no kind. None if there is no such day.</summary>
    public DateTime? In(DateOrder order)
    {
        var (year, month, day) = IsSettled
            ? (A, B, C)
            : order switch
            {
                DateOrder.YearFirst => (A < 100 && C < 100 ? Century(A) : 0, B, C),
                DateOrder.MonthFirst when !HasMonthName => (Century(C), A, B),
                _ => (Century(C), B, A),
            };
        if (year is < 1000 or > 9000 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return null;
        }

        var local = new DateTime(year, month, day) + TimeOfDay;
        return (Offset ?? Zone?.GetUtcOffset(local)) is { } offset
            ? DateTime.SpecifyKind(local - offset, DateTimeKind.Utc)
            : local;
    }

    /// <summary>Market history is not in the future.</summary>
    private static int Century(int year) =>
        year >= 100 ? year : year + (year <= DateTime.UtcNow.Year % 100 ? 2000 : 1900);

    /// <summary>The common forms, several times as fast as the expressions below.</summary>
    private static TimeText? TryParseIso(string cell)
    {
        int At(int start, int length) =>
            int.TryParse(cell.AsSpan(start, length), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
                ? value
                : -1;
        if (
            cell is not [_, _, _, _, '-', _, _, '-', _, _, .. var rest]
            || (At(0, 4), At(5, 2), At(8, 2)) is not (>= 0, >= 0, >= 0)
        )
        {
            return null;
        }

        var day = new TimeText(At(0, 4), At(5, 2), At(8, 2), true, default, null);
        return rest is "" ? day
            : rest is [' ' or 'T', _, _, ':', _, _, ':', _, _, .. "" or "Z" or "+00:00"]
            && (At(11, 2), At(14, 2), At(17, 2))
                is (>= 0 and < 24 and var h, >= 0 and < 60 and var m, >= 0 and < 60 and var s)
                ? day with
                {
                    TimeOfDay = new TimeSpan(h, m, s),
                    Offset = rest.Length > 9 ? TimeSpan.Zero : null,
                }
            : null;
    }

    private static TimeText? WithClock(TimeText date, GroupCollection clock)
    {
        int Part(string name) =>
            clock[name].Success ? int.Parse(clock[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var hour = clock["half"].Success
            ? Part("hour") % 12 + (clock["half"].Value is "p" or "P" ? 12 : 0)
            : Part("hour");
        var fraction = long.Parse(clock["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        var offset =
            new TimeSpan(Part("offsetHours"), Part("offsetMinutes"), 0) * (clock["sign"].Value == "-" ? -1 : 1);
        var zone = clock["zone"].Success ? ZoneNamed(clock["zone"].Value) : null;
        return (clock["zone"].Success && zone is null) || hour > 24 || Part("minute") > 59 || Part("second") > 60
            ? null
            : date with
            {
                TimeOfDay = new TimeSpan(hour, Part("minute"), Part("second")) + TimeSpan.FromTicks(fraction),
                Offset = clock["utc"].Success || clock["sign"].Success ? offset : null,
                Zone = zone,
            };
    }

    /// <summary>Of the abbreviations, only those that have one meaning in the markets.</summary>
    private static TimeZoneInfo? ZoneNamed(string name) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(
            name switch
            {
                "ET" or "US/Eastern" => "America/New_York",
                "CT" or "US/Central" => "America/Chicago",
                "EST" => "Etc/GMT+5",
                "EDT" => "Etc/GMT+4",
                "CET" => "Etc/GMT-1",
                "CEST" => "Etc/GMT-2",
                "HKT" or "SGT" => "Etc/GMT-8",
                "JST" or "KST" => "Etc/GMT-9",
                _ => name.Contains('/', StringComparison.Ordinal) ? name : "none",
            },
            out var zone
        )
            ? zone
            : null;

    private static TimeText? TryParseDate(string text)
    {
        var (numbers, month, isQuarter) = (new List<(int Value, int Digits)>(), (int?)null, false);
        foreach (var token in Token().EnumerateMatches(text))
        {
            var part = text.AsSpan(token.Index, token.Length);
            if (char.IsAsciiDigit(part[0]))
            {
                numbers.Add((part.Length <= 8 ? int.Parse(part, CultureInfo.InvariantCulture) : 0, part.Length));
            }
            else if (ColumnNames.Plain(part.ToString()) is var word && CalendarWords.Month(word) is { } named)
            {
                month = named;
            }
            else if (!(word == "q" && (isQuarter = true)) && !CalendarWords.IsFiller(word))
            {
                return null;
            }
        }

        static TimeText Day(int year, int month, int day) => new(year, month, day, true, default, null);
        var nameIsFirst =
            month is not null
            && char.IsLetter(text[0])
            && !Token()
                .Matches(text)
                .SkipWhile(token => CalendarWords.IsFiller(ColumnNames.Plain(token.Value)))
                .First()
                .Value.All(char.IsAsciiDigit);
        return (numbers, month) switch
        {
            ([(var year, 4), (var quarter, 1)], null) when isQuarter => Day(year, 3 * quarter - 2, 1),
            ([(var quarter, 1), (var year, 4)], null) when isQuarter => Day(year, 3 * quarter - 2, 1),
            _ when isQuarter => null,
            ([(var packed, 8)], null) when !text.Trim().All(char.IsAsciiDigit) || text[^1] == ' ' => Day(
                packed / 10_000,
                packed / 100 % 100,
                packed % 100
            ),
            ([(var year, 4), (var m, <= 2), (var day, <= 2)], null) => Day(year, m, day),

            // Taiwan counts its years from 1912.
            ([(var year and >= 100, 3), (var m, 2), (var day, 2)], null)
                when text.Contains('/', StringComparison.Ordinal) => Day(1911 + year, m, day),
            ([(var a, <= 2), (var b, <= 2), (var c, 2 or 4)], null) => new TimeText(a, b, c, false, default, null)
            {
                FavoursDayFirst = text.Contains('.', StringComparison.Ordinal),
            },

            // Without a day, a dot or a comma would make it a number.
            ([_, _], null) when text.AsSpan().ContainsAny('.', ',', ' ') && !text.AsSpan().ContainsAny('年', '년') =>
                null,
            ([(var year, 4), (var m, <= 2)], null) => Day(year, m, 1),
            ([(var m, <= 2), (var year, 4)], null) => Day(year, m, 1),
            ([(var year, 4), (var day, <= 2)], { } m) => Day(year, m, day),
            ([(var day, <= 2), (var year, var digits and (2 or 4))], { } m) when digits == 4 || nameIsFirst => Day(
                Century(year),
                m,
                day
            ),
            ([(var a, <= 2), (var c, 2)], { } m) => new TimeText(a, m, c, false, default, null)
            {
                FavoursDayFirst = true,
                HasMonthName = true,
            },
            ([(var year, var digits and (2 or 4))], { } m) => Day(Century(year), m, 1) with
            {
                MayLackYear = digits == 2,
            },
            _ => null,
        };
    }

    [GeneratedRegex(@"^\p{L}{2,4}\.?,? +(?=[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9])")]
    private static partial Regex Weekday();

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();

    [GeneratedRegex(
        @"(?<![0-9])(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,:](?<fraction>[0-9]+))?)? ?((?<half>[ap])\.?m\.?)? ?(?<utc>Z|UTC|GMT)? ?((?<sign>[+-])(?<offsetHours>[01]?[0-9]):?(?<offsetMinutes>[0-5][0-9])?|(?<zone>[A-Z]+/[A-Z_]+|[A-Z]{1,3}T))?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"(?<=^[0-9]{8}[ T]+|^[0-9./-]{8,10} )(?<hour>[0-9]{2})(?<minute>[0-9]{2})((?<second>[0-9]{2})(?<fraction>[0-9]{3})?)?(?<utc>Z)?\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex CompactClock();
}
