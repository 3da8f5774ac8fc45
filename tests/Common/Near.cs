namespace RegimeMonitor.Tests;

internal static class Near
{
    /// <summary>A comparer for <c>Assert.Equal</c> on sequences of numbers.</summary>
    public static Func<double, double, bool> Within(double tolerance) =>
        (expected, actual) => Math.Abs(expected - actual) <= tolerance;
}
