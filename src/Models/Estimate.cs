namespace RegimeMonitor.Models;

/// <summary>One estimated value.</summary>
/// <param name="Name">The value's path in the parameters' JSON, such as <c>scale[1]</c>.</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">The standard error, or null at a bound and where the likelihood is flat.</param>
public sealed record Estimate(string Name, double Value, double? StandardError)
{
    /// <summary>
    /// The members and factors that the indices in the name stand for, such as <c>AAPL, SPY</c>. It is null if they
    /// stand for none.
    /// </summary>
    public string? Columns { get; init; }
}
