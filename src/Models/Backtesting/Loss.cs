namespace RegimeMonitor.Models.Backtesting;

/// <summary>A measure by which models are ranked. Lower is better.</summary>
/// <param name="Name">Its name in a backtest's results.</param>
/// <param name="Level">The tail probability, for a loss that scores the tail.</param>
/// <param name="Of">Gives the loss at one return, or null if the model does not forecast what it needs.</param>
internal sealed record Loss(string Name, double? Level, Func<ScoredReturn, double?> Of)
{
    public const string LogScore = "logScore";
    public const string Fz0 = "fz0";

    /// <summary>Lists every loss, with one FZ0 for each of the levels.</summary>
    public static Loss[] At(double[] levels) =>
        [
            new(LogScore, Level: null, scored => -scored.LogDensity),
            new("qlike", Level: null, scored => scored.Qlike),
            new("mspe", Level: null, scored => scored.SquaredError),
            .. levels.Select((level, index) => new Loss(Fz0, level, scored => scored.Fz0(index, level))),
        ];

    /// <summary>Gives the first model's loss less the second's at each return, or null if either lacks it.</summary>
    public double[]? Differences(Track first, Track second)
    {
        // A model has a loss at all of its returns or at none.
        if (Of(first.Returns[0]) is null || Of(second.Returns[0]) is null)
        {
            return null;
        }

        return [.. first.Returns.Zip(second.Returns, (one, other) => Of(one)!.Value - Of(other)!.Value)];
    }
}
