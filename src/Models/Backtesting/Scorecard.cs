using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>One model's forecasts, and how many of its fits were made and refused.</summary>
internal sealed record Track(string Name, ScoredReturn[] Returns, int Fits, int RefusedFits);

/// <summary>One model's tail forecasts at one level. docs/backtests.md explains each figure.</summary>
internal sealed record LevelScore(
    double Level,
    int VarBreaches,
    int CteBreaches,
    double ExpectedVarBreaches,
    double Fz0,
    TestResult Kupiec,
    TestResult Independence,
    TestResult Christoffersen,
    StandardTest? ExpectedShortfall,
    TrafficLight Basel,
    TrafficLight BaselWorst
)
{
    public static LevelScore Of(ScoredReturn[] returns, int index, double level)
    {
        var breaches = returns.Map(one => one.BreachesVar(index));
        var (rolling, year) = (TrafficLight.Rolling(breaches), Math.Min(TrafficLight.Year, returns.Length));
        return new(
            level,
            breaches.Count(breach => breach),
            returns.Count(one => one.BreachesCte(index)),
            level * returns.Length,
            returns.Average(one => one.Fz0(index, level)),
            CoverageTests.Frequency(breaches, level),
            CoverageTests.Independence(breaches),
            CoverageTests.ConditionalCoverage(breaches, level),
            CoverageTests.Shortfall([
                .. returns
                    .Where(one => one.BreachesVar(index))
                    .Select(one => (one.Return - one.Risks[index].ConditionalTailExpectation) / one.Volatility),
            ]),
            TrafficLight.Of(year, rolling[^1], level),
            TrafficLight.Of(year, rolling.Max(), level)
        );
    }
}

internal sealed record ModelScore(
    string Name,
    int Forecasts,
    double? LogScore,
    double Qlike,
    double Mspe,
    LevelScore[] Levels,
    int Fits,
    int RefusedFits
);

/// <summary>A measure by which models are ranked. Lower is better.</summary>
internal sealed record Loss(string Name, double? Level, Func<ScoredReturn, double?> Of)
{
    public const string LogScore = "logScore";
    public const string Fz0 = "fz0";

    public static Loss[] At(double[] levels) =>
        [
            new(LogScore, null, one => -one.LogDensity),
            new("qlike", null, one => one.Qlike),
            new("mspe", null, one => one.SquaredError),
            .. levels.Select((level, index) => new Loss(Fz0, level, one => one.Fz0(index, level))),
        ];

    /// <summary>At each return, the first model's loss less the second's. None if either lacks this measure.</summary>
    public double[]? Differences(Track first, Track second) =>
        Of(first.Returns[0]) is null || Of(second.Returns[0]) is null
            ? null
            : [.. first.Returns.Zip(second.Returns, (a, b) => Of(a)!.Value - Of(b)!.Value)];
}

/// <summary>Every model's scores, and a test of each pair under each loss.</summary>
internal sealed record Scorecard(ModelScore[] Models, DieboldMariano[] Comparisons)
{
    /// <param name="tracks">Of the same returns.</param>
    /// <param name="levels">Those of the first risk figures of each return.</param>
    public static Scorecard Of(Track[] tracks, double[] levels) =>
        new(
            tracks.Map(track => new ModelScore(
                track.Name,
                track.Returns.Length,
                track.Returns.Average(one => one.LogDensity),
                track.Returns.Average(one => one.Qlike),
                track.Returns.Average(one => one.SquaredError),
                Arrays.Of(levels.Length, index => LevelScore.Of(track.Returns, index, levels[index])),
                track.Fits,
                track.RefusedFits
            )),
            [
                .. tracks
                    .SelectMany(
                        (first, index) =>
                            tracks
                                .Skip(index + 1)
                                .SelectMany(second => Loss.At(levels).Select(loss => Compare(first, second, loss)))
                    )
                    .OfType<DieboldMariano>(),
            ]
        );

    private static DieboldMariano? Compare(Track first, Track second, Loss loss) =>
        loss.Differences(first, second) is { } differences && DieboldMariano.Test(differences) is var test
            ? new(first.Name, second.Name, loss.Name, loss.Level, differences.Average(), test.Statistic, test.PValue)
            : null;
}
