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

    /// <summary>The log of the highest price over the lowest, the two closes included, if it is known.</summary>
    internal double? Range { get; init; }

    internal bool LacksMember => Members.Any(double.IsNaN);

    internal bool LacksFactor => Factors.Any(double.IsNaN);

    /// <summary>Makes the observation of a bare return, which has no time, members or factors.</summary>
    public static implicit operator Observation(double value) => new(Time: default, Return: value);

    /// <summary>Whether the times and all values are equal.</summary>
    public bool Equals(Observation other) =>
        Time == other.Time
        && Return.Equals(other.Return)
        && Range.Equals(other.Range)
        && Members.SequenceEqual(other.Members)
        && Factors.SequenceEqual(other.Factors);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, Return);

    /// <summary>The same observation with its return, members and factors divided by a number.</summary>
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

    private static double[] Divide(double[] values, double divisor) =>
        values is [] ? values : Array.ConvertAll(values, value => value / divisor);
}
