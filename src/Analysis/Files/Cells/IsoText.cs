using System.Globalization;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>
/// Reads the commonest forms, 2024-01-31 and 2024-01-31T15:30:00Z, several times as fast as <see cref="DateText"/> and
/// <see cref="ClockText"/> would.
/// </summary>
internal static class IsoText
{
    /// <summary>Null means only that the cell is not in one of these forms. It may still be a time.</summary>
    public static TimeText? TryParse(ReadOnlySpan<char> cell)
    {
        if (cell is not [_, _, _, _, '-', _, _, '-', _, _, .. var clock])
        {
            return null;
        }

        var hasYear = TryRead(cell[..4], out var year);
        var hasMonth = TryRead(cell[5..7], out var month);
        var hasDay = TryRead(cell[8..10], out var day);
        if (!hasYear || !hasMonth || !hasDay)
        {
            return null;
        }

        var date = TimeText.Settled(year, month, day);
        return clock.IsEmpty ? date : TryAddClock(date, clock);
    }

    private static TimeText? TryAddClock(TimeText date, ReadOnlySpan<char> clock)
    {
        if (clock is not [' ' or 'T', _, _, ':', _, _, ':', _, _, .. var offset])
        {
            return null;
        }

        var isUtc = offset is "Z" or "+00:00";
        if (!isUtc && !offset.IsEmpty)
        {
            return null;
        }

        var hasHour = TryRead(clock[1..3], out var hour) && hour < 24;
        var hasMinute = TryRead(clock[4..6], out var minute) && minute < 60;
        var hasSecond = TryRead(clock[7..9], out var second) && second < 60;
        if (!hasHour || !hasMinute || !hasSecond)
        {
            return null;
        }

        return date with
        {
            TimeOfDay = new TimeSpan(hour, minute, second),
            Offset = isUtc ? TimeSpan.Zero : null,
        };
    }

    private static bool TryRead(ReadOnlySpan<char> digits, out int value) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out value);
}
