namespace RegimeMonitor.Models.Backtesting;

/// <summary>Every model's scores, and a test of each pair of models under each loss.</summary>
internal sealed record Scorecard(ModelScore[] Models, DieboldMariano[] Comparisons)
{
    /// <param name="tracks">The models' forecasts, which must all be of the same returns.</param>
    /// <param name="levels">The levels to score. Each return's risk figures must begin with these, in order.</param>
    public static Scorecard Of(Track[] tracks, double[] levels)
    {
        var scores = tracks.Map(track => ModelScore.Of(track, levels));
        var losses = Loss.At(levels);
        var comparisons = new List<DieboldMariano>();
        for (var first = 0; first < tracks.Length; first++)
        {
            for (var second = first + 1; second < tracks.Length; second++)
            {
                comparisons.AddRange(Compare(tracks[first], tracks[second], losses));
            }
        }

        return new Scorecard(scores, [.. comparisons]);
    }

    /// <summary>Tests two models under each loss that both of them have.</summary>
    private static IEnumerable<DieboldMariano> Compare(Track first, Track second, Loss[] losses)
    {
        foreach (var loss in losses)
        {
            var differences = loss.Differences(first, second);
            if (differences is not null)
            {
                var mean = differences.Average();
                var (statistic, pValue) = DieboldMariano.Test(differences);
                yield return new DieboldMariano(
                    first.Name,
                    second.Name,
                    loss.Name,
                    loss.Level,
                    mean,
                    statistic,
                    pValue
                );
            }
        }
    }
}
