using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>One task at which the models are ranked.</summary>
/// <param name="Task">What the winner does best, as the verdict words it.</param>
/// <param name="LossName">The name of the measure.</param>
/// <param name="Level">The tail probability, if the measure has one.</param>
/// <param name="MeanLoss">A model's mean loss, or null if it has none by this measure.</param>
internal sealed record Contest(string Task, string LossName, double? Level, Func<ModelScore, double?> MeanLoss)
{
    /// <summary>On a series the models compete in FZ0 at each level, and in log score.</summary>
    public static IEnumerable<Contest> AllIn(Scorecard scores)
    {
        foreach (var (index, tail) in scores.Models[0].Levels.Index())
        {
            var task = $"forecasts the {tail.Level:0.##%} tail";
            yield return new Contest(task, Loss.Fz0, tail.Level, model => model.Levels[index].Fz0);
        }

        // A higher log score is better, so its negative is the loss.
        static double? LogLoss(ModelScore model) => -model.LogScore;
        yield return new Contest("forecasts the whole distribution", Loss.LogScore, Level: null, LogLoss);
    }
}
