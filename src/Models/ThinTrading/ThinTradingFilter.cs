namespace RegimeMonitor.Models.ThinTrading;

/// <summary>
/// Runs a filter of two regimes on a <see cref="TradingClock"/>. Idle bars would otherwise look very calm, just when a
/// move is building up. The forecast is of the next return if there is a trade.
/// </summary>
internal sealed class ThinTradingFilter : WrappingFilter
{
    private readonly TradingClock clock = new();
    private readonly int innerCount;

    // An idle bar repeats the figures of the last move. They are kept here, since the inner filter does not save them.
    private readonly double[] probabilities = new double[2];
    private readonly double[] transition = new double[4];
    private double latent;

    // The smoother runs backwards, so this is of the move that ends the idle bars which it comes to next.
    private Hindsight? laterMove;

    public ThinTradingFilter(RegimeFilter inner)
        : base(inner)
    {
        innerCount = inner.Save().Length;
        KeepFigures();
    }

    public override ReadOnlySpan<double> Probabilities => probabilities;

    public override double? Latent => latent;

    public override ReadOnlySpan<double> Transition => transition;

    public override double NextVolatility => clock.Growth * Inner.NextVolatility;

    private bool WasIdle => clock.Span > 1;

    public override double[] Save() => [.. Inner.Save(), .. clock.Save(), .. probabilities, .. transition, latent];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        if (WasIdle)
        {
            var ofNextMove = laterMove?.Probabilities ?? NextProbabilities;
            return new Hindsight([.. ofNextMove], Residual: 0);
        }

        laterMove = Inner.LookBack(ref carried);
        return laterMove;
    }

    /// <summary>The idle bars add their variance to that of the bars to come.</summary>
    internal override HorizonForecast ForecastSum(double[] sizes)
    {
        var sum = Inner.ForecastSum(sizes);
        var idleVariance = (clock.Span - 1) * sizes[0] * sizes[0];
        var growth = Math.Sqrt(1 + idleVariance / sizes.Dot(sizes));
        return new HorizonForecast(sum.HighProbability, (level, tail) =>
            sum.ForecastTailRisk(level, tail).Times(growth)
        );
    }

    private protected override double Step(in Observation observation)
    {
        var logGrowth = WasIdle ? Math.Log(clock.Growth) : 0;
        if (clock.Take(observation) is not { } move)
        {
            return LogDensityOfZero() - logGrowth;
        }

        var logDensity = Inner.Update(move);
        KeepFigures();
        return logDensity - logGrowth;
    }

    private protected override TailRisk RiskAt(double level, Tail tail) =>
        Inner.ForecastTailRisk(level, tail).Times(clock.Growth);

    private protected override void Load(ref SavedNumbers saved)
    {
        Inner.Restore(saved.Next(innerCount));

        // Checkpoints of format 1 hold the inner filter's numbers alone.
        if (saved.Remaining == 0)
        {
            clock.Reset();
            return;
        }

        clock.Load(ref saved);
        saved.Fill(probabilities);
        saved.Fill(transition);
        latent = saved.Next();
    }

    private void KeepFigures()
    {
        Inner.Probabilities.CopyTo(probabilities);
        Inner.Transition.CopyTo(transition);
        latent = Inner.Latent!.Value;
    }

    private double LogDensityOfZero()
    {
        var before = Inner.Save();
        var logDensity = Inner.Update(0);
        Inner.Restore(before);
        return logDensity;
    }
}
