using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>The length of a bar: a part of a day, a day, or a week from Saturday to Friday, all by the exchange's clock.</summary>
[JsonConverter(typeof(Converter))]
internal readonly record struct Bar(TimeSpan Length)
{
    public const string Expected = "a length that divides a day, such as 30s, 5m or 4h, or 1d or 1w";

    private static readonly (char Letter, long Seconds)[] Units =
    [
        ('w', 604_800),
        ('d', 86_400),
        ('h', 3600),
        ('m', 60),
        ('s', 1),
    ];

    public static Bar? TryParse(string text) =>
        text is [.. var digits, var letter]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? Of(count * Array.Find(Units, unit => unit.Letter == letter).Seconds)
            : null;

    /// <summary>The length that most of these returns are apart, if it is one that a bar can have.</summary>
    public static Bar? Infer(Observation[] returns)
    {
        // A day is an hour longer or shorter when the clocks change.
        var gaps = returns.Zip(returns.Skip(1), (a, b) =>
            (b.Time - a.Time).TotalSeconds is var gap && gap >= 82_800 ? Math.Round(gap / 86_400) * 86_400 : gap
        );
        var (usual, count) = gaps.CountBy(gap => gap).DefaultIfEmpty().MaxBy(entry => entry.Value);
        return count > 0.6 * returns.Length && usual % 1 == 0 ? Of((long)usual) : null;
    }

    /// <summary>The first moment after <paramref name="time"/> that belongs to another bar.</summary>
    public DateTime End(DateTime time, TimeZoneInfo zone)
    {
        var local = DateTime.SpecifyKind(TimeZoneInfo.ConvertTimeFromUtc(time, zone), DateTimeKind.Unspecified);
        var rest =
            Length.Days == 7
                ? local.Date.AddDays(7 - ((int)local.DayOfWeek + 1) % 7) - local
                : Length - TimeSpan.FromTicks(local.TimeOfDay.Ticks % Length.Ticks);

        // Short bars go on through an hour that comes twice. Longer ones stretch or shrink with the clock.
        return Length <= TimeSpan.FromHours(1) ? time + rest : Times.InUtc(local + rest, zone);
    }

    public override string ToString()
    {
        var seconds = (long)Length.TotalSeconds;
        var unit = Array.Find(Units, unit => seconds % unit.Seconds == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / unit.Seconds}{unit.Letter}");
    }

    private static Bar? Of(long seconds) =>
        seconds > 0 && (86_400 % seconds == 0 || seconds == 604_800) ? new Bar(TimeSpan.FromSeconds(seconds)) : null;

    internal sealed class Converter : JsonConverter<Bar>
    {
        public override Bar Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TryParse(reader.GetString() ?? "") ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, Bar value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
