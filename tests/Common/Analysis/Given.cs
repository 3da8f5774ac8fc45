using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;

namespace RegimeMonitor.Tests;

internal static class Given
{
    public static LatentModel Model { get; } = new(new(0, 0.006, 7, -0.6), new(0, 0.02, 5, -0.6), 0.98, 3);

    public static FitDocument Parameters { get; } = FitDocument.Of(new ParameterSet(Model));

    public static FitDocument WiderParameters { get; } = FitDocument.Of(new ParameterSet(Model.Rescale(1.5)));

    public static DateTime Day(long index) => new DateTime(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddDays(index);

    public static double[] Returns(int count, int seed = 1) =>
        [.. Model.Simulate(seed).Take(count).Select(draw => draw.Value)];

    /// <summary>A ready state, with a CTE of -5% before and after it.</summary>
    public static RegimeState State(
        long sequence,
        double high = 0.1,
        double value = 0.001,
        string symbol = "SPX",
        long epoch = 7
    ) =>
        new()
        {
            Symbol = symbol,
            Epoch = epoch,
            Sequence = sequence,
            Time = Day(sequence),
            Return = value,
            Status = RegimeState.Ready,
            High = high,
            Transition =
            [
                [0.9, 0.1],
                [0.2, 0.8],
            ],
            Previous = new RiskFigures(-0.03, -0.05),
            VarBreach = value < -0.03,
            CteBreach = value < -0.05,
            Next = new Forecast([1 - high, high], high, 0.01, 0.01, -0.03, -0.05),
        };
}
