namespace RegimeMonitor.Models;

/// <summary>A return, when it ended, and what was observed with it.</summary>
/// <param name="Time">In UTC. Only a time-of-day profile and dated breaks use it.</param>
/// <param name="Return">The return. For a basket it is that of the weighted portfolio.</param>
public readonly record struct Observation(DateTime Time, double Return)
{
    /// <summary>The returns of a basket's members. NaN stands for one that is missing.</summary>
    public double[] Members
    {
        get => field ?? [];
        init;
    }

    /// <summary>The values of the factors, likewise.</summary>
    public double[] Factors
    {
        get => field ?? [];
        init;
    }

    /// <summary>A return with no time.</summary>
    public static implicit operator Observation(double value) => new(default, value);

    /// <summary>Whether the times and all values are equal.</summary>
    public bool Equals(Observation other) =>
        Time == other.Time
        && Return.Equals(other.Return)
        && Members.SequenceEqual(other.Members)
        && Factors.SequenceEqual(other.Factors);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, Return);

    /// <summary>Every value divided by <paramref name="divisor"/>.</summary>
    public Observation DividedBy(double divisor) =>
        divisor == 1
            ? this
            : new(Time, Return / divisor) { Members = Divide(Members, divisor), Factors = Divide(Factors, divisor) };

    private static double[] Divide(double[] values, double divisor) =>
        values is [] ? values : Array.ConvertAll(values, value => value / divisor);
}
