using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>
/// The panel's likelihood. The chain of regimes sees only each row's three <see cref="RowSums"/>, and a tape of its own
/// differentiates it in those. <see cref="MemberSlopes"/> differentiates the sums by hand. So no tape grows with the
/// members, and a gradient costs O(rows · members), as the value does.
/// </summary>
internal sealed class PanelLikelihood : Likelihood
{
    // This is far below the usual floor, since on real portfolios the common shock can explain nearly all of a member.
    private const double SigmaFloor = 0.005;

    private const double LargestRho = 0.9999;
    private const double MemberUncertainty = 1.2;

    private readonly Tape chainTape = new();
    private readonly Ties ties;

    // The first index is the regime, and the second is the member.
    private readonly Slot[][][] beta;
    private readonly Slot[][] intercept;
    private readonly Slot[][] loading;

    private readonly Slot[] sigma;
    private readonly FactorSlots latentFactor;
    private readonly Slot rho;

    public PanelLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var members = sample.SeriesCount;
        var factors = sample.Factors.Mean.Length;
        Lines = Arrays.Of(members, member => sample.Regress(member, lags: 0, Enumerable.Range(0, factors)));

        ties = new Ties(options.Spec);
        beta = Arrays.Of(2, members, (regime, member) => Arrays.Of(factors, f => BetaSlot(regime, member, f)));
        intercept = Arrays.Of(2, members, InterceptSlot);
        loading = Arrays.Of(2, members, LoadingSlot);
        sigma = Lines.Map(line => Space.Scale(line.Spread, SigmaFloor));
        latentFactor = new FactorSlots(Space, options, sample.Count);
        rho = RhoSlot();

        ties.RefuseUnknownNames();
        ModelException.Unless(!options.Spec.FixesOrder, "the panel's spec can share only whole names, such as beta");
    }

    /// <summary>The least-squares fit of each member on the factors.</summary>
    public Regression[] Lines { get; }

    /// <summary>A panel always has two regimes. One regime is fitted as two that share everything.</summary>
    private bool HasOneRegime => Options.Regimes == 1;

    public override PanelModel ToModel(double[] point) => ModelAt(point.Constants());

    public double[] ToPoint(PanelModel model)
    {
        var point = new double[Space.Axes.Count];
        foreach (var (index, regime) in model.Regimes.Index())
        {
            beta[index].Write(point, regime.Beta);
            intercept[index].Write(point, regime.Intercept);
            loading[index].Write(point, regime.Loading);
        }

        sigma.Write(point, model.Sigma);
        latentFactor.Write(point, model.Factor);
        rho.Write(point, model.Rho);
        return point;
    }

    protected override Real At(Real[] point)
    {
        var model = ModelAt(point);
        var latent = latentFactor.Read(point);
        var correlation = rho.Read(point);

        // The chain runs on copies of the parameters and sums that it depends on.
        chainTape.Clear();
        var chainFactor = new FactorTerms(OnChainTape(latent.Alpha), OnChainTape(latent.Tau), model.Factor.HasUnitRoot);
        var chainRho = OnChainTape(correlation);
        var sums = model.Regimes.Map(regime => SumsOnChainTape(model, regime));
        var chain = RunChain(chainFactor, chainRho, lowSums: sums[0], highSums: sums[1]);
        chainTape.Differentiate(chain);

        // The chain's result goes on the search's tape as one function, with its slope in every parameter.
        Real value = chain.Value;
        var logLikelihood = value
            .DependingOn(latent.Alpha, chainTape.DerivativeIn(chainFactor.Alpha))
            .DependingOn(latent.Tau, chainTape.DerivativeIn(chainFactor.Tau))
            .DependingOn(correlation, chainTape.DerivativeIn(chainRho));
        for (var regime = 0; regime < 2; regime++)
        {
            var slopes = SlopesThrough(model, model.Regimes[regime], sums[regime]);
            logLikelihood = DependingOnMembers(logLikelihood, point, regime, slopes);
        }

        return logLikelihood;
    }

    private static Real DependingOnEach(Real result, Real[] parameters, double[] slopes)
    {
        for (var i = 0; i < parameters.Length; i++)
        {
            result = result.DependingOn(parameters[i], slopes[i]);
        }

        return result;
    }

    private static Real RunChain(FactorTerms factor, Real rho, RowSums[] lowSums, RowSums[] highSums)
    {
        var recursion = new FactorRecursion(factor, memory: 0);
        Real logLikelihood = 0;
        for (var t = 0; t < lowSums.Length; t++)
        {
            logLikelihood += recursion.Update([lowSums[t].Weigh(rho), highSums[t].Weigh(rho)]);
        }

        return logLikelihood;
    }

    /// <summary>A copy of a parameter on the chain's tape. A fixed parameter stays a constant.</summary>
    private Real OnChainTape(Real parameter) => parameter.IsConstant ? parameter : chainTape.Variable(parameter.Value);

    private RowSums[] SumsOnChainTape(PanelModel model, PanelRegime regime) =>
        Sample.Observations.Map(row =>
        {
            var sums = regime.Sum(row, model.Precision, model.LogSigma);
            return new RowSums(
                chainTape.Variable(sums.Independent.Value),
                chainTape.Variable(sums.Along.Value),
                chainTape.Variable(sums.Strength.Value)
            );
        });

    private MemberSlopes SlopesThrough(PanelModel model, PanelRegime regime, RowSums[] sums)
    {
        var slopes = new MemberSlopes(model, regime);
        for (var t = 0; t < sums.Length; t++)
        {
            slopes.AddRow(
                Sample.Observations[t],
                chainTape.DerivativeIn(sums[t].Independent),
                chainTape.DerivativeIn(sums[t].Along),
                chainTape.DerivativeIn(sums[t].Strength)
            );
        }

        return slopes;
    }

    private Real DependingOnMembers(Real result, Real[] point, int regime, MemberSlopes slopes)
    {
        result = DependingOnEach(result, intercept[regime].Read(point), slopes.InIntercept);
        result = DependingOnEach(result, loading[regime].Read(point), slopes.InLoading);
        result = DependingOnEach(result, sigma.Read(point), slopes.InSigma());
        for (var member = 0; member < sigma.Length; member++)
        {
            result = DependingOnEach(result, beta[regime][member].Read(point), slopes.InBeta[member]);
        }

        return result;
    }

    private PanelModel ModelAt(Real[] point)
    {
        PanelRegime Regime(int index) =>
            new(
                intercept[index].Read(point).Values(),
                beta[index].Read(point).Values(),
                loading[index].Read(point).Values()
            );

        return new PanelModel(
            [Regime(0), Regime(1)],
            sigma.Read(point).Values(),
            latentFactor.Read(point).Factor,
            rho.Read(point).Value,
            Sample.Factors
        );
    }

    private Slot BetaSlot(int regime, int member, int factor)
    {
        var line = Lines[member];
        var unit = line.Spread / Sample.FactorDeviation(factor);
        Slot NewSlot() => Space.Location(line.Slopes[factor], unit, uncertainty: MemberUncertainty);
        return ties.Of("beta", regime, $"[{member}][{factor}]", period: 0, NewSlot, isShared: HasOneRegime);
    }

    private Slot InterceptSlot(int regime, int member)
    {
        if (Options.Mean == Mean.Zero)
        {
            return Slot.Fixed(0);
        }

        var line = Lines[member];
        var isShared = HasOneRegime || Options.Mean == Mean.Sample;
        Slot NewSlot() => Space.Location(line.Intercept, line.Spread, uncertainty: MemberUncertainty);
        return ties.Of("intercept", regime, $"[{member}]", period: 0, NewSlot, isShared);
    }

    private Slot LoadingSlot(int regime, int member)
    {
        Slot NewSlot() => Space.Location(centre: 0, Lines[member].Spread, reach: 100, MemberUncertainty);
        return ties.Of("loading", regime, $"[{member}]", period: 0, NewSlot, isShared: HasOneRegime);
    }

    private Slot RhoSlot()
    {
        var isFixed = Options.Endogeneity == Endogeneity.None || HasOneRegime;
        return isFixed ? Slot.Fixed(0) : Space.Correlation(-LargestRho, LargestRho, uncertainty: 15);
    }
}
