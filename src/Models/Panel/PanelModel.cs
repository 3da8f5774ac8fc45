using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Panel;

/// <summary>
/// The model of Chang, Marahel and Park, in which many members share one regime s. Member i's return is
/// intercept[s][i] + beta[s][i]·x + loading[s][i]·u + sigma[i]·e, where x are the observed factors and e is its own
/// shock. The common shock u is correlated with the next shock to the latent factor that decides the regime.
/// </summary>
internal sealed class PanelModel : RegimeModel
{
    // A change in a member's betas sets the regimes apart if it moves its return by this many standard deviations.
    private const double DistinctBetaGap = 0.5;

    public PanelModel(PanelRegime[] regimes, double[] sigma, Factor factor, double rho, FactorMoments factors)
    {
        Array.ForEach(sigma, scale => RequireScale(scale, "sigma"));
        ModelException.Unless(Math.Abs(rho) <= 1, "'rho' must be from -1 to 1");

        Regimes = regimes;
        Sigma = sigma;
        Precision = sigma.Map(scale => 1 / (scale * scale));
        LogSigma = sigma.Map(Math.Log);
        Factor = factor;
        Rho = rho;
        Factors = factors;
    }

    /// <summary>The regime below the latent factor's threshold, and the one above it.</summary>
    public PanelRegime[] Regimes { get; }

    /// <summary>The standard deviation of each member's own shock.</summary>
    public double[] Sigma { get; }

    /// <summary>1/σ² for each member.</summary>
    public double[] Precision { get; }

    public double[] LogSigma { get; }

    /// <summary>The latent factor, as opposed to the observed <see cref="Factors"/>.</summary>
    public Factor Factor { get; }

    /// <summary>The correlation between the common shock and the latent factor's next shock.</summary>
    public double Rho { get; }

    public override string Family => PanelFamily.Name;

    public override int SeriesCount => Sigma.Length;

    public override bool HasDistinctRegimes =>
        Enumerable.Range(0, SeriesCount).Any(member => DiffersInMeanOrScale(member) || DiffersInBeta(member));

    internal override FactorMoments Factors { get; }

    /// <summary>
    /// The same model in its usual form: regime 1 has the stronger common shock, and a positive one lifts the members.
    /// </summary>
    public PanelModel Normalised()
    {
        var low = Regimes[0];
        var high = Regimes[1];

        // Swapping the regimes mirrors the latent factor, which turns the signs of τ and ρ.
        var factorSign = 1;
        if (low.Loading.Dot(low.Loading) > high.Loading.Dot(high.Loading))
        {
            (low, high) = (high, low);
            factorSign = -1;
        }

        // Mirroring the common shock turns the signs of the loadings and ρ.
        var shockSign = high.Loading.Sum() < 0 ? -1 : 1;
        PanelRegime Signed(PanelRegime regime) => regime with { Loading = regime.Loading.Times(shockSign) };

        var factor = new Factor(Factor.Alpha, factorSign * Factor.Tau);
        return new PanelModel([Signed(low), Signed(high)], Sigma, factor, factorSign * shockSign * Rho, Factors);
    }

    public override RegimeModel Rescale(double factor)
    {
        var regimes = Regimes.Map(regime => regime.Rescale(factor));
        return new PanelModel(regimes, Sigma.Times(factor), Factor, Rho, Factors.Rescale(factor));
    }

    public override JsonObject ToJson() => PanelFamily.Write(this);

    internal override bool IsAllowedBy(FitOptions options) => PanelForm.IsAllowed(this, options);

    internal override StationaryMoments Moments()
    {
        if (Factor.HasUnitRoot)
        {
            return StationaryMoments.None(SeriesCount, Factor.NoStationaryState);
        }

        var moments = new StationaryMoments(Arrays.Of(SeriesCount, MomentsOf), [], []);
        return moments.NotingIf(FactorCount > 0, FactorMoments.Assumption);
    }

    internal override Axis[] IndicesOf(string member) =>
        member == "sigma" ? [Axis.Member] : [Axis.Other, Axis.Member, Axis.Factor];

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var factor = Factor.DrawFirst(random);
        var shockVariance = (1 - Rho) * (1 + Rho);
        var step = 0L;
        foreach (var observation in given)
        {
            var regime = Factor.RegimeOf(factor);
            var commonShock = Normal.Sample(random, mean: 0, stddev: 1);
            var row = DrawRow(random, observation, Regimes[regime], commonShock);
            yield return new SimulatedReturn(row, regime, factor);

            step++;
            factor = Factor.DrawNext(random, factor, step, shockMean: Rho * commonShock, shockVariance, markov);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new PanelFilter(this, weights);

    /// <summary>The standard deviation of what the factors leave unexplained of a member's return.</summary>
    private double DeviationOf(int member, int regime) => double.Hypot(Regimes[regime].Loading[member], Sigma[member]);

    private bool DiffersInMeanOrScale(int member)
    {
        (double Mean, double Scale) In(int regime) => (Regimes[regime].Intercept[member], DeviationOf(member, regime));
        return Differ(In(0), In(1));
    }

    private bool DiffersInBeta(int member)
    {
        var change = Regimes[1].Beta[member].Zip(Regimes[0].Beta[member], (high, low) => high - low).ToArray();
        var effect = Math.Sqrt(Factors.Covariance.Along(change));
        return effect >= DistinctBetaGap * DeviationOf(member, regime: 1);
    }

    /// <summary>
    /// A member's return is a mixture of two normals. It has no lags, so only the share of each regime matters, and the
    /// chain can be taken to draw each regime afresh.
    /// </summary>
    private SeriesMoments MomentsOf(int member)
    {
        var shares = Factor.Start;
        var steps = Arrays.Of(2, regime => StepOf(member, regime));
        RegimeMove Move(int from, int to) => new(from, to, steps[to], shares[to]);

        RegimeMove[] moves = [Move(0, 0), Move(0, 1), Move(1, 0), Move(1, 1)];
        return MomentSystem.Solve(moves, shares, 1).Series[0];
    }

    private LinearStep StepOf(int member, int regime)
    {
        var beta = Regimes[regime].Beta[member];
        double[] mean = [Regimes[regime].Intercept[member] + beta.Dot(Factors.Mean)];
        double[] noLags = [];
        double[] variance = [Math.Pow(DeviationOf(member, regime), 2) + Factors.Covariance.Along(beta)];
        return LinearStep.Companion(mean, [noLags], [variance], direction: []);
    }

    private Observation DrawRow(Random random, Observation given, PanelRegime regime, double commonShock)
    {
        var members = new double[SeriesCount];
        for (var i = 0; i < members.Length; i++)
        {
            var mean = regime.Intercept[i] + regime.Beta[i].Dot(given.Factors) + regime.Loading[i] * commonShock;
            members[i] = Normal.Sample(random, mean, Sigma[i]);
        }

        // A member that is missing from the given row is missing from the drawn one, though it counts in the average.
        var average = members.Average();
        for (var i = 0; i < members.Length; i++)
        {
            if (given.Members.Length > 0 && double.IsNaN(given.Members[i]))
            {
                members[i] = double.NaN;
            }
        }

        return given with
        {
            Return = average,
            Members = members,
        };
    }
}
