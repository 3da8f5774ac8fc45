namespace RegimeMonitor.Models.Moments;

/// <summary>The first four moments of one series. A moment that does not exist is null.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Variance">The variance.</param>
/// <param name="Skewness">The third central moment, in standard deviations.</param>
/// <param name="Kurtosis">The fourth central moment, in standard deviations. It is 3 for a normal.</param>
internal sealed record SeriesMoments(double? Mean, double? Variance, double? Skewness, double? Kurtosis)
{
    public static SeriesMoments None { get; } = new(Mean: null, Variance: null, Skewness: null, Kurtosis: null);

    /// <summary>The moments of a sample. Its missing values are passed over.</summary>
    public static SeriesMoments Of(IEnumerable<double> sample)
    {
        double[] values = [.. sample.Where(double.IsFinite)];
        var mean = values.Average();
        double CentralMoment(int order) => values.Average(value => Math.Pow(value - mean, order));

        return About(mean, Arrays.Of(MomentSystem.Orders, k => CentralMoment(k + 1)));
    }

    /// <summary>Converts moments that were taken about any origin.</summary>
    /// <param name="origin">The point about which they were taken.</param>
    /// <param name="moments">E[(y − origin)^k] for k = 1, 2, …, as far as these exist.</param>
    internal static SeriesMoments About(double origin, double[] moments)
    {
        // A missing moment is null, and so is all that is computed from it.
        double? Moment(int order) => order <= moments.Length ? moments[order - 1] : null;

        var m1 = Moment(1);
        var m2 = Moment(2);
        var m3 = Moment(3);
        var m4 = Moment(4);

        var variance = m2 - m1 * m1;
        var thirdCentral = m3 - 3 * m1 * m2 + 2 * m1 * m1 * m1;
        var fourthCentral = m4 - 4 * m1 * m3 + 6 * m1 * m1 * m2 - 3 * m1 * m1 * m1 * m1;
        double? deviation = variance is null ? null : Math.Sqrt(variance.Value);

        return new SeriesMoments(
            Mean: origin + m1,
            Variance: variance,
            Skewness: thirdCentral / (variance * deviation),
            Kurtosis: fourthCentral / (variance * variance)
        );
    }
}
