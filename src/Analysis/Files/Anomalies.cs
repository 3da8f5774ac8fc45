using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Points out returns that may be faults of the data. None is removed, since a crash looks the same.</summary>
internal static class Anomalies
{
    // These are multiples of the typical size of a return. That is its median size, which for a normal distribution is
    // two thirds of a standard deviation.
    private const double Large = 5;
    private const double Extreme = 10;

    // The typical size is taken from about this many returns of the whole series, and from this many on either side.
    private const int OverallSample = 10_000;
    private const int Neighbours = 25;

    // The market moves on the day of a split too. A few typical returns are allowed for that.
    private const double SplitToleranceInReturns = 4;

    // A spike has reversed if the next return leaves less than this share of it.
    private const double RemainderOfSpike = 0.25;

    public static void Report(List<FileSeries> all, ReadReport report)
    {
        var splits = new List<string>();
        var spikes = new List<string>();
        foreach (var series in all)
        {
            var prefix = all.Count > 1 ? $"{series.Symbol} " : "";
            var found = Find(series);
            splits.AddRange(found.Splits.Select(index => prefix + Describe(series, index)));
            spikes.AddRange(found.Spikes.Select(index => prefix + Describe(series, index)));
        }

        if (splits.Count > 0)
        {
            report.Warn(
                "these moves look like splits, and are kept. "
                    + $"Use adjusted prices if they are: {ReadReport.Some(splits)}."
            );
        }

        if (spikes.Count > 0)
        {
            report.Warn(
                $"these spikes reverse at once and may be bad ticks. They are kept: {ReadReport.Some(spikes)}."
            );
        }
    }

    /// <summary>The places of the suspect returns in the series.</summary>
    private static (List<int> Splits, List<int> Spikes) Find(FileSeries series)
    {
        var splits = new List<int>();
        var spikes = new List<int>();
        var returns = series.ReturnValues;
        var overall = TypicalSize(returns, stride: 1 + returns.Length / OverallSample);
        for (var i = 0; i < returns.Length; i++)
        {
            var size = Math.Abs(returns[i]);
            if (size <= Large * overall)
            {
                continue;
            }

            var local = TypicalSizeAround(returns, i);
            if (size > Extreme * overall && size > Large * local && ReversesAtOnce(returns, i))
            {
                spikes.Add(i);

                // The way back belongs to the same spike.
                i++;
            }
            else if (series.HasPrices && size > Extreme * local && HasSizeOfSplit(size, local))
            {
                splits.Add(i);
            }
        }

        return (splits, spikes);
    }

    private static bool ReversesAtOnce(ReadOnlySpan<double> returns, int index)
    {
        if (index + 1 == returns.Length)
        {
            return false;
        }

        var remainder = returns[index] + returns[index + 1];
        return Math.Abs(remainder) < RemainderOfSpike * Math.Abs(returns[index]);
    }

    private static bool HasSizeOfSplit(double size, double typicalSize) =>
        Splits.Explaining(size, SplitToleranceInReturns * typicalSize) is not null;

    private static double TypicalSizeAround(ReadOnlySpan<double> returns, int index)
    {
        var start = Math.Max(0, index - Neighbours);
        var end = Math.Min(returns.Length, index + Neighbours);
        return TypicalSize(returns[start..end], stride: 1);
    }

    /// <summary>The median size. Zeros are left out, or each move of a coarsely quoted price would stand out.</summary>
    private static double TypicalSize(ReadOnlySpan<double> returns, int stride)
    {
        var sizes = new List<double>();
        for (var i = 0; i < returns.Length; i += stride)
        {
            if (returns[i] != 0)
            {
                sizes.Add(Math.Abs(returns[i]));
            }
        }

        sizes.Sort();
        return sizes.Count == 0 ? double.PositiveInfinity : sizes[(sizes.Count - 1) / 2];
    }

    /// <summary>A return's time and simple return, as in "2020-08-31 (-74.15%)".</summary>
    private static string Describe(FileSeries series, int index)
    {
        var time = Times.Format(series.ReturnTimes[index]).Replace("T00:00:00Z", "", StringComparison.Ordinal);
        var simpleReturn = Math.Exp(series.ReturnValues[index]) - 1;
        return $"{time} ({Percent.Format(simpleReturn)})";
    }
}
