using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// The length of a bar: a part of a day, a day, a trading session, or a week from Saturday to Friday.
/// <see cref="BarCalendar"/> says when each one ends.
/// </summary>
[JsonConverter(typeof(Converter))]
internal readonly record struct Bar(TimeSpan Length)
{
    public const string Expected = "a length that divides a day, such as 30s, 5m or 4h, or 1d, 1w or session";

    private const string SessionName = "session";

    private const long Minute = TimeSpan.SecondsPerMinute;
    private const long Hour = TimeSpan.SecondsPerHour;
    private const long Day = TimeSpan.SecondsPerDay;
    private const long Week = 7 * Day;

    // Weekends, nights and holidays make the other gaps.
    private const double UsualGapShare = 0.6;

    private static readonly (char Letter, long Seconds)[] Units =
    [
        ('w', Week),
        ('d', Day),
        ('h', Hour),
        ('m', Minute),
        ('s', 1),
    ];

    /// <summary>A trading day, from one closing bell to the next.</summary>
    public static Bar Session { get; } = new(TimeSpan.FromDays(1)) { IsSession = true };

    public bool IsSession { get; private init; }

    /// <summary>Reads a count and a unit's letter, such as <c>5m</c>, or the word <c>session</c>.</summary>
    public static Bar? TryParse(string text)
    {
        if (text == SessionName)
        {
            return Session;
        }

        if (text is not [.. var digits, var letter])
        {
            return null;
        }

        if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            return null;
        }

        var unit = Array.FindIndex(Units, unit => unit.Letter == letter);
        return unit < 0 ? null : OfSeconds(count * Units[unit].Seconds);
    }

    /// <summary>The length that most of these returns are apart, if it is one that a bar can have.</summary>
    public static Bar? Infer(Observation[] returns)
    {
        var gaps = returns.Zip(returns.Skip(1), SecondsBetween);
        var (commonest, count) = gaps.CountBy(gap => gap).DefaultIfEmpty().MaxBy(entry => entry.Value);
        var isUsual = count > UsualGapShare * returns.Length;
        return isUsual && double.IsInteger(commonest) ? OfSeconds((long)commonest) : null;
    }

    public override string ToString()
    {
        if (IsSession)
        {
            return SessionName;
        }

        var seconds = (long)Length.TotalSeconds;
        var unit = Array.Find(Units, unit => seconds % unit.Seconds == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / unit.Seconds}{unit.Letter}");
    }

    private static Bar? OfSeconds(long seconds)
    {
        var dividesDay = seconds > 0 && Day % seconds == 0;
        return dividesDay || seconds == Week ? new Bar(TimeSpan.FromSeconds(seconds)) : null;
    }

    /// <summary>Whole days are rounded, since a day is an hour longer or shorter when the clocks change.</summary>
    private static double SecondsBetween(Observation earlier, Observation later)
    {
        var gap = (later.Time - earlier.Time).TotalSeconds;
        return gap >= Day - Hour ? Math.Round(gap / Day) * Day : gap;
    }

    internal sealed class Converter : JsonConverter<Bar>
    {
        public override Bar Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TryParse(reader.GetString() ?? "") ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, Bar value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
