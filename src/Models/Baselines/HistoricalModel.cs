using System.Text.Json.Nodes;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Moments;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Baselines;

internal sealed class HistoricalEstimator : IEstimator
{
    public Abilities Abilities { get; } = new(HistoricalModel.Name);

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        FitReport.OfFixed(
            new HistoricalModel(
                [.. sample.Series[0].TakeLast(HistoricalModel.Length)],
                0.3 * sample.Scalings[0].Spread
            ),
            sample,
            options with
            {
                Regimes = 1,
            }
        );
}

/// <summary>Historical simulation: the next return is one of the last year's.</summary>
/// <param name="first">The returns that a filter starts with.</param>
/// <param name="bandwidth">A log score needs a density, for which each return is spread into a t of this scale.</param>
internal sealed class HistoricalModel(double[] first, double bandwidth) : RegimeModel
{
    public const string Name = "historical";
    public const int Length = 250;

    public override string Family => Name;

    public override int RegimeCount => 1;

    public override bool HasDistinctRegimes => false;

    public override RegimeModel Rescale(double factor) => new HistoricalModel(first.Times(factor), factor * bandwidth);

    public override JsonObject ToJson() =>
        new()
        {
            ["model"] = Name,
            ["returns"] = first.ToJson(),
            ["bandwidth"] = bandwidth,
        };

    internal override StationaryMoments Moments() => new([SeriesMoments.Of(first)], [], []);

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov) =>
        given.Select(observation => new SimulatedReturn(
            observation with
            {
                Return = first[random.Next(first.Length)],
            },
            0,
            null
        ));

    private protected override RegimeFilter NewFilter(double[] weights) =>
        new Filter([.. Enumerable.Reverse(first)], bandwidth);

    private sealed class Filter(double[] recent, double bandwidth) : SingleRegimeFilter
    {
        private static readonly StudentErrors Kernel = new(4);

        public override double NextVolatility =>
            Math.Max(1e-6 * bandwidth, Math.Sqrt(SeriesMoments.Of(recent).Variance!.Value));

        public override double[] Save() => [.. recent];

        private protected override double Step(in Observation observation)
        {
            var value = observation.Return;
            var density = recent.Average(past => Kernel.Density((value - past) / bandwidth)) / bandwidth;
            recent.PushFront(value);
            return Math.Log(density);
        }

        /// <summary>Of the returns themselves. At 1% of 250 the VaR is the third worst, which counts half towards the CTE.</summary>
        private protected override TailRisk RiskAt(double level, Tail tail)
        {
            double[] worst = [.. tail == Tail.Lower ? recent.Order() : recent.OrderDescending()];
            var (count, whole) = (level * worst.Length, (int)Math.Ceiling(level * worst.Length - 1e-9) - 1);
            return new(worst[whole], (worst.AsSpan(0, whole).Total() + (count - whole) * worst[whole]) / count);
        }

        private protected override void DescribeNext(Mixture next) =>
            Array.ForEach(recent, past => next.Add(1.0 / recent.Length, past, bandwidth, Kernel));

        private protected override PathStart[] Starts() =>
            throw new NotSupportedException("A backtest forecasts one step.");

        private protected override void Load(ref SavedNumbers saved) => saved.Fill(recent);
    }
}
