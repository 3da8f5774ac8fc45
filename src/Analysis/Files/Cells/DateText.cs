using System.Globalization;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>
/// Reads a written date that has no time of day. It knows the form by the lengths of the numbers, so a pattern such as
/// <c>(var year, 4)</c> below stands for a number of four digits.
/// </summary>
internal static partial class DateText
{
    // The longest number in a date is a whole one, such as 20240131.
    private const int MostDigits = 8;

    // Taiwan counts its years from 1912.
    private const int TaiwanYearZero = 1911;

    public static TimeText? TryParse(string text)
    {
        var numbers = new List<Number>();
        int? namedMonth = null;
        var isNameFirst = false;
        var isQuarter = false;
        foreach (var match in NumberOrWord().EnumerateMatches(text))
        {
            var token = text.AsSpan(match.Index, match.Length);
            if (char.IsAsciiDigit(token[0]))
            {
                numbers.Add(ParseNumber(token));
                continue;
            }

            var word = PlainText.Word(token.ToString());
            if (CalendarWords.Month(word) is { } month)
            {
                namedMonth = month;
                isNameFirst |= numbers.Count == 0 && char.IsLetter(text[0]);
            }
            else if (word == "q")
            {
                isQuarter = true;
            }
            else if (!CalendarWords.IsFiller(word))
            {
                return null;
            }
        }

        if (namedMonth is null)
        {
            return isQuarter ? Quarter(numbers) : InNumbers(numbers, text);
        }

        return isQuarter ? null : WithMonthName(numbers, namedMonth.Value, isNameFirst);
    }

    private static Number ParseNumber(ReadOnlySpan<char> digits)
    {
        var value = digits.Length <= MostDigits ? int.Parse(digits, CultureInfo.InvariantCulture) : 0;
        return new Number(value, digits.Length);
    }

    /// <summary>Reads 2024 Q1 or Q1 2024.</summary>
    private static TimeText? Quarter(List<Number> numbers) =>
        numbers switch
        {
            [(var year, 4), (var quarter, 1)] => StartOfQuarter(year, quarter),
            [(var quarter, 1), (var year, 4)] => StartOfQuarter(year, quarter),
            _ => null,
        };

    private static TimeText StartOfQuarter(int year, int quarter) => TimeText.Settled(year, 3 * quarter - 2, day: 1);

    private static TimeText? InNumbers(List<Number> numbers, string text) =>
        numbers switch
        {
            [(var packed, MostDigits)] => PackedDay(packed, text),
            [_, _] => MonthInNumbers(numbers, text),
            _ => DayInNumbers(numbers, text),
        };

    /// <summary>Reads 20240131 where more was written beside it. Alone, it is left to be read as a number.</summary>
    private static TimeText? PackedDay(int packed, string text)
    {
        var standsAlone = text.Trim().All(char.IsAsciiDigit) && !text.EndsWith(' ');
        return standsAlone ? null : TimeText.Settled(packed / 10_000, packed / 100 % 100, packed % 100);
    }

    /// <summary>Reads 2024-01, 1/2024 or 2024年1月.</summary>
    private static TimeText? MonthInNumbers(List<Number> numbers, string text)
    {
        // Without a day, a dot, a comma or a space would make it a number.
        var couldBeNumber = text.AsSpan().ContainsAny('.', ',', ' ') && !text.AsSpan().ContainsAny('年', '년');
        if (couldBeNumber)
        {
            return null;
        }

        return numbers switch
        {
            [(var year, 4), (var month, <= 2)] => TimeText.Settled(year, month, day: 1),
            [(var month, <= 2), (var year, 4)] => TimeText.Settled(year, month, day: 1),
            _ => null,
        };
    }

    private static TimeText? DayInNumbers(List<Number> numbers, string text)
    {
        switch (numbers)
        {
            // 2024-01-31
            case [(var year, 4), (var month, <= 2), (var day, <= 2)]:
                return TimeText.Settled(year, month, day);

            // 113/01/31, in Taiwan
            case [(var year, 3), (var month, 2), (var day, 2)]:
                var isTaiwanese = year >= 100 && text.Contains('/', StringComparison.Ordinal);
                return isTaiwanese ? TimeText.Settled(TaiwanYearZero + year, month, day) : null;

            // 03/04/2021 or 03.04.05, whose order is open
            case [(var first, <= 2), (var second, <= 2), (var third, 2 or 4)]:
                var isDotted = text.Contains('.', StringComparison.Ordinal);
                return new TimeText(first, second, third, IsSettled: false) { FavoursDayFirst = isDotted };

            default:
                return null;
        }
    }

    private static TimeText? WithMonthName(List<Number> numbers, int month, bool isNameFirst)
    {
        switch (numbers)
        {
            // 2024 Jan 31
            case [(var year, 4), (var day, <= 2)]:
                return TimeText.Settled(year, month, day);

            // 31 Jan 2024, Jan 31, 2024 or Jan 31, 24
            case [(var day, <= 2), (var year, var digits)] when digits == 4 || (digits == 2 && isNameFirst):
                return TimeText.Settled(TimeText.FullYear(year), month, day);

            // 05-Jan-24, where the year could be at either end
            case [(var first, <= 2), (var third, 2)]:
                return new TimeText(first, month, third, IsSettled: false)
                {
                    FavoursDayFirst = true,
                    HasMonthName = true,
                };

            // Jan 2024
            case [(var year, 4)]:
                return TimeText.Settled(TimeText.FullYear(year), month, day: 1);

            // Jan-24
            case [(var year, 2)]:
                return TimeText.Settled(TimeText.FullYear(year), month, day: 1) with { MayLackYear = true };

            default:
                return null;
        }
    }

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex NumberOrWord();

    private readonly record struct Number(int Value, int Digits);
}
