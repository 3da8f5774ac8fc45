using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// The fast form of <see cref="LatentFilter"/>, for a model with no lags, no factors and no unit root. It reads the
/// special functions from <see cref="LatentTables"/>, and works on both regimes at once.
/// </summary>
internal sealed class TabulatedFilter : RegimeFilter
{
    // One array holds the figures, at the places below. Each has a value for the low regime and then one for the high:
    // P(latest regime), the two rows of the transition matrix, P(next regime), and E[next factor | next regime]. The
    // last two are all that is carried to the next return.
    private const int Filtered = 0;
    private const int Matrix = 2;
    private const int Predicted = 6;
    private const int Expected = 8;
    private const int FigureCount = 10;

    // An exponent is held above this, so that neither a density nor the odds can underflow to zero.
    private const double LowestExponent = -700;

    private readonly LatentModel model;
    private readonly LatentTables tables;
    private readonly double[] figures = new double[FigureCount];
    private readonly double varianceLow;
    private readonly double varianceHigh;
    private PathSimulation? simulation;
    private double latent;
    private double latestReturn;

    public TabulatedFilter(LatentModel model, LatentTables tables)
    {
        this.model = model;
        this.tables = tables;
        varianceLow = Math.Pow(model.Low.Scale, 2) * model.Errors[0].Variance;
        varianceHigh = Math.Pow(model.High.Scale, 2) * model.Errors[1].Variance;
        PredictFirst();
    }

    public override ReadOnlySpan<double> Probabilities => figures.AsSpan(Filtered, 2);

    public override double? Latent => latent;

    public override double? Threshold => model.Tau;

    public override ReadOnlySpan<double> Transition => figures.AsSpan(Matrix, 4);

    public override ReadOnlySpan<double> NextProbabilities => figures.AsSpan(Predicted, 2);

    public override double NextVolatility
    {
        get
        {
            var low = figures[Predicted];
            var high = figures[Predicted + 1];
            var gap = model.High.Mean - model.Low.Mean;
            var withinRegimes = low * varianceLow + high * varianceHigh;
            var betweenRegimes = low * high * gap * gap;
            return Math.Sqrt(withinRegimes + betweenRegimes);
        }
    }

    public override double[] Save() => figures[Predicted..];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        // A gain is the factor by which later returns changed the probability of a next regime.
        var predicted = NextProbabilities;
        var inHindsight = carried is null ? predicted : carried;
        ReadOnlySpan<double> gains = [inHindsight[0] / predicted[0], inHindsight[1] / predicted[1]];

        double[] smoothed =
        [
            Probabilities[0] * gains.Dot(Transition[..2]),
            Probabilities[1] * gains.Dot(Transition[2..]),
        ];
        smoothed.Normalise();
        carried = smoothed;

        var residualLow = (latestReturn - model.Low.Mean) / Math.Sqrt(varianceLow);
        var residualHigh = (latestReturn - model.High.Mean) / Math.Sqrt(varianceHigh);
        return new Hindsight(smoothed, smoothed.Dot([residualLow, residualHigh]));
    }

    internal override HorizonForecast ForecastSum(double[] sizes)
    {
        simulation ??= new PathSimulation();
        return simulation.Forecast([StartIn(regime: 0), StartIn(regime: 1)], sizes);
    }

    private protected override double Step(in Observation observation)
    {
        var inLow = tables.Low.At(observation.Return);
        var inHigh = tables.High.At(observation.Return);

        // One exponential gives both regimes' densities, and then both regimes' odds that the next is high. The
        // densities are taken relative to the larger, since both can underflow.
        var peak = double.MaxNative(inLow[0], inHigh[0]);
        var exponents = Vector256.Create(inLow[0] - peak, inHigh[0] - peak, inLow[1], inHigh[1]);
        var powers = Vector256.Exp(Vector256.MaxNative(exponents, Vector256.Create(LowestExponent)));

        var weightLow = figures[Predicted] * powers[0];
        var weightHigh = figures[Predicted + 1] * powers[1];
        var total = weightLow + weightHigh;
        var low = weightLow / total;
        var high = weightHigh / total;
        latent = low * figures[Expected] + high * figures[Expected + 1];
        latestReturn = observation.Return;
        figures[Filtered] = low;
        figures[Filtered + 1] = high;

        Predict(
            chances: Vector256.Create(low, low, high, high),
            odds: Vector256.Create(1, powers[2], 1, powers[3]),
            means: Vector256.Create(inLow.GetUpper(), inHigh.GetUpper())
        );
        return peak + Math.Log(total);
    }

    private protected override TailRisk RiskAt(double level, Tail tail) =>
        tables.Risk(high: figures[Predicted + 1], level, tail);

    private protected override void Load(ref SavedNumbers saved) => saved.Fill(figures.AsSpan(Predicted));

    private void PredictFirst()
    {
        var start = model.Factor.Start;
        start.CopyTo(figures, Filtered);
        start.CopyTo(figures, Predicted);
        figures[Expected] = -model.Factor.StartMomentHigh / start[0];
        figures[Expected + 1] = model.Factor.StartMomentHigh / start[1];
    }

    /// <summary>
    /// Predicts the next regime and factor. Each vector has a value for each move, in the order of the transition
    /// matrix: low to low, low to high, high to low, and high to high.
    /// </summary>
    /// <param name="chances">The probability of the regime that the move starts from.</param>
    /// <param name="odds">The move's odds against the move from the same regime to the low one.</param>
    /// <param name="means">The next factor's mean, given the move.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Predict(Vector256<double> chances, Vector256<double> odds, Vector256<double> means)
    {
        var oddsOfOtherMove = Vector256.Shuffle(odds, Vector256.Create(1, 0, 3, 2));
        var transition = odds / (odds + oddsOfOtherMove);
        transition.CopyTo(figures, Matrix);

        // Adding a vector's halves sums over the regime that the moves start from.
        var moves = transition * chances;
        var moments = moves * means;
        var next = moves.GetLower() + moves.GetUpper();
        var expected = (moments.GetLower() + moments.GetUpper()) / next;
        var normalised = next / Vector128.Sum(next);
        normalised.CopyTo(figures, Predicted);

        // A table's small error must not carry a regime's mean across the threshold.
        var tau = model.Tau;
        figures[Expected] = double.MinNative(tau, expected[0]);
        figures[Expected + 1] = double.MaxNative(tau, expected[1]);
    }

    private PathStart StartIn(int regime)
    {
        var paths = LatentPaths.From(model, regime, earlier: [], new FactorRisk(FactorMoments.None), stepsSoFar: 0);
        return new PathStart(NextProbabilities[regime], Key: regime, paths);
    }
}
