using System.Globalization;
using System.Text.Json;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Settings;

/// <summary>How the value of a flag or a setting is written.</summary>
/// <param name="Placeholder">Stands for the value in a command's help.</param>
/// <param name="Expected">Completes an error that says "must be …".</param>
/// <param name="TryParse">Gives null for text that is not acceptable.</param>
internal sealed record ValueSyntax<T>(string Placeholder, string Expected, Func<string, T?> TryParse)
    where T : struct;

/// <summary>The kinds of value that flags and settings take.</summary>
internal static class ValueSyntax
{
    /// <summary>The largest number in a duration. So many days are still far from the limit of a TimeSpan.</summary>
    private const double MostUnitsOfTime = 100_000;

    public static ValueSyntax<bool> Switch { get; } = new("true|false", "true or false", TryParseSwitch);

    public static ValueSyntax<DateOnly> Date { get; } = new("DATE", "a date such as 2024-01-31", TryParseDate);

    /// <summary>A time without an offset is of unspecified kind.</summary>
    public static ValueSyntax<DateTime> Time { get; } =
        new("TIME", "a date or a time, such as 2024-01-31 or 2024-01-31T09:30:00Z", Times.TryParse);

    public static ValueSyntax<TimeSpan> Duration { get; } =
        new("DURATION", "a duration such as 30s, 5m, 12h or 7d", TryParseDuration);

    public static ValueSyntax<Bar> BarLength { get; } = new("LENGTH", Bar.Expected, Bar.TryParse);

    public static ValueSyntax<Session> OpeningHours { get; } =
        new("HOURS", "like Mon-Fri 09:30-16:00", Session.TryParse);

    /// <summary>A member's weight in a portfolio, which is negative for a short position.</summary>
    public static ValueSyntax<double> Weight { get; } = Number(-1000, 1000);

    /// <summary>A part of a whole that is neither nothing nor all of it.</summary>
    public static ValueSyntax<double> Share { get; } = Number(0.001, 0.999);

    public static ValueSyntax<double> Probability { get; } = Number(0, 1);

    public static ValueSyntax<double> NegativeReturn { get; } =
        Number(-1, -1e-9) with
        {
            Expected = "a negative return as a fraction, such as -0.05",
        };

    /// <summary>The tail probability of a VaR and a CTE.</summary>
    public static ValueSyntax<double> TailLevel { get; } = Number(TailRisk.MinLevel, TailRisk.MaxLevel);

    /// <summary>A number of standard deviations. The word "none" gives infinity.</summary>
    public static ValueSyntax<double> PrintLimit { get; } =
        new("NUMBER", "a number from 0.1 to 1000, or none", TryParsePrintLimit);

    /// <summary>How many returns a forecast sums.</summary>
    public static ValueSyntax<int> Horizon { get; } = Integer(2, HorizonForecast.MaxSteps);

    public static ValueSyntax<int> Integer(int min, int max = int.MaxValue)
    {
        return new ValueSyntax<int>("N", $"a whole number from {min} to {max}", TryParse);

        int? TryParse(string text)
        {
            var isInteger = int.TryParse(text, CultureInfo.InvariantCulture, out var value);
            return isInteger && value >= min && value <= max ? value : null;
        }
    }

    public static ValueSyntax<double> Number(double min, double max)
    {
        return new ValueSyntax<double>("NUMBER", $"a number from {min} to {max}", TryParse);

        double? TryParse(string text)
        {
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
            return isNumber && value >= min && value <= max ? value : null;
        }
    }

    /// <summary>An enum's members in kebab case, such as skew-t.</summary>
    public static ValueSyntax<T> Choice<T>()
        where T : struct, Enum
    {
        var choices = new Dictionary<string, T?>();
        foreach (var member in Enum.GetValues<T>())
        {
            choices.Add(JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString()), member);
        }

        var placeholder = string.Join('|', choices.Keys);
        return new ValueSyntax<T>(placeholder, $"one of {string.Join(", ", choices.Keys)}", choices.GetValueOrDefault);
    }

    private static bool? TryParseSwitch(string text) => bool.TryParse(text, out var value) ? value : null;

    private static double? TryParsePrintLimit(string text) =>
        text == "none" ? double.PositiveInfinity : Number(0.1, 1000).TryParse(text);

    private static DateOnly? TryParseDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) ? date : null;

    private static TimeSpan? TryParseDuration(string text)
    {
        if (text is not [.. var digits, var unit] || SecondsIn(unit) is not { } seconds)
        {
            return null;
        }

        var isNumber = double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var n);
        return isNumber && n is > 0 and <= MostUnitsOfTime ? TimeSpan.FromSeconds(n * seconds) : null;
    }

    private static long? SecondsIn(char unit) =>
        unit switch
        {
            's' => 1,
            'm' => TimeSpan.SecondsPerMinute,
            'h' => TimeSpan.SecondsPerHour,
            'd' => TimeSpan.SecondsPerDay,
            _ => null,
        };
}
