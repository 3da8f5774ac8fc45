namespace RegimeMonitor.Models;

/// <summary>A return, when it ended, and what was observed with it.</summary>
/// <param name="Time">When the return ended, in UTC. Only a time-of-day profile and dated breaks use it.</param>
/// <param name="Return">The return. For a basket it is the return of the weighted portfolio.</param>
public readonly record struct Observation(DateTime Time, double Return)
{
    /// <summary>The returns of a basket's members. NaN stands for one that is missing.</summary>
    public double[] Members
    {
        get => field ?? [];
        init;
    }

    /// <summary>The values of a basket's factors. NaN stands for one that is missing.</summary>
    public double[] Factors
    {
        get => field ?? [];
        init;
    }

    /// <summary>
    /// The bar's true range, in the unit of the return: the log of its highest price over its lowest, where its own
    /// close and the close before both count as prices. Only <c>realized</c> uses it. Null, NaN and 0 mean unknown.
    /// </summary>
    public double? Range { get; init; }

    internal bool LacksMember => Members.Any(double.IsNaN);

    internal bool LacksFactor => Factors.Any(double.IsNaN);

    /// <summary>Makes the observation of a bare return, which has no time, members or factors.</summary>
    public static implicit operator Observation(double value) => new(Time: default, Return: value);

    /// <summary>Makes the log return and the true range of a bar. Its prices must all be adjusted alike.</summary>
    /// <param name="time">When the bar ended, in UTC.</param>
    /// <param name="previousClose">The close of the bar before.</param>
    /// <param name="high">The bar's highest price. Unless it is above the lowest, the range is unknown.</param>
    /// <param name="low">The bar's lowest price.</param>
    /// <param name="close">The bar's last price.</param>
    /// <exception cref="ArgumentOutOfRangeException">A close is not positive and finite.</exception>
    public static Observation OfBar(DateTime time, double previousClose, double high, double low, double close)
    {
        RequirePrice(previousClose, nameof(previousClose));
        RequirePrice(close, nameof(close));

        var hasExtremes = low > 0 && high > low && double.IsFinite(high);
        var top = Math.Max(high, Math.Max(previousClose, close));
        var bottom = Math.Min(low, Math.Min(previousClose, close));
        return new(time, Math.Log(close / previousClose)) { Range = hasExtremes ? Math.Log(top / bottom) : null };
    }

    /// <summary>Whether the times and all values are equal.</summary>
    public bool Equals(Observation other) =>
        Time == other.Time
        && Return.Equals(other.Return)
        && Range.Equals(other.Range)
        && Members.SequenceEqual(other.Members)
        && Factors.SequenceEqual(other.Factors);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, Return);

    /// <summary>The same observation with its return, range, members and factors divided by a number.</summary>
    public Observation DividedBy(double divisor)
    {
        if (divisor == 1)
        {
            return this;
        }

        return new(Time, Return / divisor)
        {
            Range = Range / divisor,
            Members = Divide(Members, divisor),
            Factors = Divide(Factors, divisor),
        };
    }

    private static void RequirePrice(double price, string name)
    {
        if (price <= 0 || !double.IsFinite(price))
        {
            throw new ArgumentOutOfRangeException(name, price, "A price must be positive and finite.");
        }
    }

    private static double[] Divide(double[] values, double divisor) =>
        values is [] ? values : Array.ConvertAll(values, value => value / divisor);
}
