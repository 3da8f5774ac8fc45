using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Intraday;

/// <summary>Reads and writes the <c>profile</c> member of the parameters.</summary>
internal static class ProfileJson
{
    private const int LongestSlotMinutes = 720;
    private const double SmallestFactor = 1e-3;
    private const double LargestFactor = 1e3;

    /// <exception cref="ModelException">A member is missing, unknown or out of range.</exception>
    public static IntradayProfile Read(ParameterValue profile)
    {
        profile.AllowOnly("timeZone", "minutes", "overnight", "factors");
        var grid = new DayGrid(ReadZone(profile["timeZone"]), ReadStep(profile["minutes"]));
        var factors = ReadFactors(profile["factors"], grid);
        double? overnight = profile.Find("overnight") is { } factor ? ReadFactor(factor) : null;
        return new IntradayProfile(grid, factors, overnight);
    }

    public static JsonObject Write(IntradayProfile profile)
    {
        var grid = profile.Grid;
        var json = new JsonObject { ["timeZone"] = grid.Zone.Id, ["minutes"] = grid.Step.TotalMinutes };
        if (profile.Overnight is not null)
        {
            json["overnight"] = profile.Overnight;
        }

        var factorsByTime = new JsonObject();
        foreach (var (slot, factor) in profile.SlotFactors.Index())
        {
            if (factor > 0)
            {
                var start = slot * grid.Step;
                factorsByTime.Add(start.ToString(@"hh\:mm", CultureInfo.InvariantCulture), factor);
            }
        }

        json["factors"] = factorsByTime;
        return json;
    }

    private static TimeZoneInfo ReadZone(ParameterValue name)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(name.Text(), out var zone))
        {
            throw new ModelException("the profile's 'timeZone' is not known here");
        }

        return zone;
    }

    private static TimeSpan ReadStep(ParameterValue value)
    {
        var minutes = value.Number();
        var isInRange = minutes is >= 1 and <= LongestSlotMinutes;
        var dividesDay = double.IsInteger(minutes) && TimeSpan.MinutesPerDay % minutes == 0;
        ModelException.Unless(isInRange && dividesDay, "the profile's 'minutes' must divide a day");
        return TimeSpan.FromMinutes(minutes);
    }

    /// <summary>Reads a factor for each slot. A slot that is not listed is closed.</summary>
    private static double[] ReadFactors(ParameterValue factorsByTime, DayGrid grid)
    {
        var factors = new double[grid.Slots];
        foreach (var (time, factor) in factorsByTime.Members())
        {
            if (!TimeOnly.TryParseExact(time, "HH:mm", out var start))
            {
                throw new ModelException("the profile's times must be like 09:35");
            }

            var slot = start.Ticks / grid.Step.Ticks;
            factors[slot] = ReadFactor(factor);
        }

        ModelException.Unless(factors.Any(factor => factor > 0), "the profile has no factors");
        return factors;
    }

    private static double ReadFactor(ParameterValue value)
    {
        var factor = value.Number();
        var isInRange = factor is >= SmallestFactor and <= LargestFactor;
        ModelException.Unless(isInRange, "the profile's factors must be from 0.001 to 1000");
        return factor;
    }
}
