using System.Globalization;
using System.Text.Json.Nodes;

namespace RegimeMonitor.Models.Intraday;

/// <summary>How large a return is at each time of the exchange's day, and overnight, beside a usual one.</summary>
public sealed class IntradayProfile
{
    private readonly DayGrid grid;

    // Zero for a slot in which the market is closed.
    private readonly double[] factors;
    private readonly double? overnight;

    internal IntradayProfile(DayGrid grid, double[] factors, double? overnight) =>
        (this.grid, this.factors, this.overnight) = (grid, factors, overnight);

    /// <summary>The number of values that were estimated.</summary>
    internal int Count => factors.Count(factor => factor > 0) + (overnight is null ? 0 : 1) - 1;

    /// <summary>The factor of a return that ends at <paramref name="time"/>.</summary>
    /// <param name="previous">When the return before it ended, if that is known.</param>
    /// <param name="time">In UTC.</param>
    public double Factor(DateTime? previous, DateTime time)
    {
        var slot = grid.SlotOf(time);
        if (overnight is { } night && (previous is { } known ? grid.IsBreak(time - known) : factors[slot] == 0))
        {
            return night;
        }

        // A return that spans missing bars has the variance of them all, up to a day's.
        var (variance, spanned) = (0.0, 0);
        for (
            var at = time;
            previous is { } start && grid.Skips(time - start) && spanned < factors.Length && at - start > grid.Step / 2;
            at -= grid.Step, spanned++
        )
        {
            variance +=
                grid.SlotOf(at) is var passed && (passed != grid.SlotOf(start) || at - start > grid.Step)
                    ? factors[passed] * factors[passed]
                    : 0;
        }

        return variance > factors[slot] * factors[slot] ? Math.Sqrt(variance) : Nearest(slot);
    }

    /// <summary>The factor of the return that is expected after the one that ends at <paramref name="time"/>.</summary>
    public double NextFactor(DateTime time) => Factor(time, NextTime(time));

    /// <summary>The factors of so many returns that are expected after it.</summary>
    internal double[] NextFactors(DateTime time, int count) =>
        Arrays.Of(count, _ => Factor(time, time = NextTime(time)));

    private DateTime NextTime(DateTime time)
    {
        var steps = 1;
        while (steps <= factors.Length && factors[grid.SlotOf(time + steps * grid.Step)] == 0)
        {
            steps++;
        }

        return time + steps * grid.Step;
    }

    internal static IntradayProfile Parse(ParameterValue profile)
    {
        profile.AllowOnly("timeZone", "minutes", "overnight", "factors");
        var zone = TimeZoneInfo.TryFindSystemTimeZoneById(profile["timeZone"].Text(), out var found)
            ? found
            : throw new ModelException("the profile's 'timeZone' is not known here");
        var grid =
            profile["minutes"].Number() is >= 1 and <= 720 and var minutes && minutes % 1 == 0 && 1440 % minutes == 0
                ? new DayGrid(zone, TimeSpan.FromMinutes(minutes))
                : throw new ModelException("the profile's 'minutes' must divide a day");
        static double Checked(double factor) =>
            factor is >= 1e-3 and <= 1e3
                ? factor
                : throw new ModelException("the profile's factors must be from 0.001 to 1000");

        var factors = new double[grid.Slots];
        foreach (var (name, factor) in profile["factors"].Members())
        {
            factors[
                TimeOnly.TryParseExact(name, "HH:mm", out var start)
                    ? start.Ticks / grid.Step.Ticks
                    : throw new ModelException("the profile's times must be like 09:35")
            ] = Checked(factor.Number());
        }

        return factors.Any(factor => factor > 0)
            ? new IntradayProfile(
                grid,
                factors,
                profile.Find("overnight") is { } night ? Checked(night.Number()) : null
            )
            : throw new ModelException("the profile has no factors");
    }

    internal JsonObject ToJson()
    {
        var json = new JsonObject { ["timeZone"] = grid.Zone.Id, ["minutes"] = grid.Step.TotalMinutes };
        if (overnight is not null)
        {
            json["overnight"] = overnight;
        }

        json["factors"] = new JsonObject(
            factors
                .Index()
                .Where(slot => slot.Item > 0)
                .Select(slot =>
                    KeyValuePair.Create(
                        (slot.Index * grid.Step).ToString(@"hh\:mm", CultureInfo.InvariantCulture),
                        (JsonNode?)slot.Item
                    )
                )
        );
        return json;
    }

    private double Nearest(int slot) =>
        factors[slot] > 0
            ? factors[slot]
            : Enumerable
                .Range(1, factors.Length)
                .SelectMany(distance => (int[])[slot + distance, slot - distance + factors.Length])
                .Select(other => factors[other % factors.Length])
                .First(factor => factor > 0);
}
