using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Latent;

/// <summary>The fast form of <see cref="LatentFilter"/>, for a model with no lags, no factors and no unit root.</summary>
internal sealed class TabulatedFilter : RegimeFilter
{
    // One array holds every figure, at these places.
    private const int Filtered = 0;
    private const int Matrix = 2;
    private const int Predicted = 6;
    private const int Expected = 8;

    private readonly LatentModel model;
    private readonly LatentTables tables;
    private readonly double[] figures;
    private readonly (double Low, double High) variance;
    private PathSimulation? simulation;
    private double latent;
    private double lastReturn;

    public TabulatedFilter(LatentModel model, LatentTables tables)
    {
        var (start, moment) = (
            model.Factor.Start,
            Math.Sqrt(model.Factor.VarianceAt(1)) * Gauss.Density(model.Factor.StandardThreshold)
        );
        (this.model, this.tables, figures) = (
            model,
            tables,
            [.. start, 0, 0, 0, 0, .. start, -moment / start[0], moment / start[1]]
        );
        variance = (
            Math.Pow(model.Low.Scale, 2) * model.Errors[0].Variance,
            Math.Pow(model.High.Scale, 2) * model.Errors[1].Variance
        );
    }

    public override ReadOnlySpan<double> Probabilities => figures.AsSpan(Filtered, 2);

    public override double? Latent => latent;

    public override double? Threshold => model.Tau;

    public override ReadOnlySpan<double> Transition => figures.AsSpan(Matrix, 4);

    public override ReadOnlySpan<double> NextProbabilities => figures.AsSpan(Predicted, 2);

    public override double NextVolatility =>
        (figures[Predicted], figures[Predicted + 1], model.High.Mean - model.Low.Mean) is var (low, high, gap)
            ? Math.Sqrt(low * variance.Low + high * variance.High + low * high * gap * gap)
            : default;

    public override double[] Save() => figures[Predicted..];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        var gains = (carried ?? NextProbabilities.ToArray())
            .Zip(NextProbabilities.ToArray(), (later, predicted) => later / predicted)
            .ToArray();
        var smoothed = carried = Arrays.Of(2, regime => Probabilities[regime] * gains.Dot(Transition[(2 * regime)..]));
        smoothed.Normalise();
        return new(
            smoothed,
            smoothed.Dot(
                Arrays.Of(2, regime =>
                    (lastReturn - model[regime].Mean) / Math.Sqrt(regime == 0 ? variance.Low : variance.High)
                )
            )
        );
    }

    internal override HorizonForecast ForecastSum(double[] sizes) =>
        (simulation ??= new()).Forecast(
            Arrays.Of(2, regime => new PathStart(
                NextProbabilities[regime],
                regime,
                LatentPaths.From(model, regime, [], new FactorRisk(FactorMoments.None), 0)
            )),
            sizes
        );

    private protected override double Step(in Observation observation)
    {
        var (f, tau) = (figures, model.Tau);
        var (inLow, inHigh) = (tables.Low.At(observation.Return), tables.High.At(observation.Return));

        // Densities are taken relative to the larger, since both can underflow.
        var peak = double.MaxNative(inLow[0], inHigh[0]);
        var powers = Vector256.Exp(
            Vector256.MaxNative(
                Vector256.Create(inLow[0] - peak, inHigh[0] - peak, inLow[1], inHigh[1]),
                Vector256.Create(-700.0)
            )
        );
        var (low, high) = (f[Predicted] * powers[0], f[Predicted + 1] * powers[1]);
        var total = low + high;
        (f[Filtered], f[Filtered + 1]) = (low, high) = (low / total, high / total);
        (latent, lastReturn) = (low * f[Expected] + high * f[Expected + 1], observation.Return);

        var odds = Vector256.Create(1, powers[2], 1, powers[3]);
        var transition = odds / (odds + Vector256.Shuffle(odds, Vector256.Create(1, 0, 3, 2)));
        transition.CopyTo(f, Matrix);

        var moves = transition * Vector256.Create(low, low, high, high);
        var moments = moves * Vector256.Create(inLow.GetUpper(), inHigh.GetUpper());
        var next = moves.GetLower() + moves.GetUpper();
        var expected = (moments.GetLower() + moments.GetUpper()) / next;
        (next / Vector128.Sum(next)).CopyTo(f, Predicted);
        (f[Expected], f[Expected + 1]) = (double.MinNative(tau, expected[0]), double.MaxNative(tau, expected[1]));
        return peak + Math.Log(total);
    }

    private protected override TailRisk RiskAt(double level, Tail tail) =>
        tables.Risk(figures[Predicted + 1], level, tail);

    private protected override void Load(ref SavedNumbers saved) => saved.Fill(figures.AsSpan(Predicted));
}
