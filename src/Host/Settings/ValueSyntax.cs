using System.Globalization;
using System.Text.Json;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Host.Settings;

/// <summary>How a flag or a setting is written.</summary>
/// <param name="Placeholder">For the help.</param>
/// <param name="Expected">Completes "must be …".</param>
/// <param name="TryParse">Gives none for text that is not acceptable.</param>
internal sealed record ValueSyntax<T>(string Placeholder, string Expected, Func<string, T?> TryParse)
    where T : struct;

internal static class ValueSyntax
{
    public static ValueSyntax<bool> Switch { get; } =
        new("true|false", "true or false", text => bool.TryParse(text, out var value) ? value : null);

    public static ValueSyntax<DateOnly> Date { get; } =
        new("DATE", "a date such as 2024-01-31", text =>
            DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) ? date : null
        );

    public static ValueSyntax<TimeSpan> Duration { get; } =
        new("DURATION", "a duration such as 30s, 5m, 12h or 7d", text =>
            text is [.. var digits, var unit]
            && "smhd".IndexOf(unit, StringComparison.Ordinal) is >= 0 and var index
            && double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            && count is > 0 and <= 1e5
                ? TimeSpan.FromSeconds(count * ((int[])[1, 60, 3600, 86400])[index])
                : null
        );

    public static ValueSyntax<Bar> BarLength { get; } = new("LENGTH", Bar.Expected, Bar.TryParse);

    public static ValueSyntax<double> Weight { get; } = Number(-1000, 1000);

    public static ValueSyntax<double> Share { get; } = Number(0.001, 0.999);

    public static ValueSyntax<int> Integer(int min, int max = int.MaxValue) =>
        new("N", $"a whole number from {min} to {max}", text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
                ? value
                : null
        );

    public static ValueSyntax<double> Number(double min, double max) =>
        new("NUMBER", $"a number from {min} to {max}", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= min
            && value <= max
                ? value
                : null
        );

    /// <summary>An enum's members in kebab case.</summary>
    public static ValueSyntax<T> Choice<T>()
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>()
            .ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()), value => (T?)value);
        return new(
            string.Join('|', choices.Keys),
            $"one of {string.Join(", ", choices.Keys)}",
            choices.GetValueOrDefault
        );
    }
}
