using System.Text.Json.Nodes;
using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Moments;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Realized;

/// <summary>A blend whose two parts also see each bar's range.</summary>
internal sealed class RealizedModel : RegimeModel
{
    /// <exception cref="ModelException">The share is out of range.</exception>
    public RealizedModel(BlendModel parts, double? returnShare)
    {
        ModelException.Unless(returnShare is null or (> 0 and <= 1), "'returnShare' must be above 0, and at most 1");
        Parts = parts;
        ReturnShare = returnShare;
    }

    public BlendModel Parts { get; }

    /// <summary>
    /// How much of its range a return took up, on average, in the sample of the fit. A <see cref="RangeGauge"/> holds
    /// later ranges to that. Without it they are taken as they come.
    /// </summary>
    public double? ReturnShare { get; }

    public override string Family => RealizedFamily.Name;

    public override bool HasDistinctRegimes => Parts.HasDistinctRegimes;

    public override RegimeModel Rescale(double factor) =>
        new RealizedModel((BlendModel)Parts.Rescale(factor), ReturnShare);

    public override JsonObject ToJson()
    {
        var json = Parts.ToJson();
        json["model"] = Family;
        if (ReturnShare is { } share)
        {
            json["returnShare"] = share;
        }

        return json;
    }

    internal override bool IsAllowedBy(FitOptions options) => Parts.IsAllowedBy(options);

    internal override StationaryMoments Moments() => Parts.Moments();

    /// <summary>Only the graded part says how ranges are distributed, so bars with ranges come from it alone.</summary>
    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        RegimeModel source = Parts.Graded.Ranges is null ? Parts : Parts.Graded;
        return source.Draw(random, given, markov);
    }

    private protected override RegimeFilter NewFilter(double[] weights)
    {
        RegimeFilter filter = Parts.FilterOfParts();
        if (ReturnShare is { } share)
        {
            filter = new GaugedFilter(filter, new RangeGauge(share));
        }

        return new ThinTradingFilter(filter);
    }
}
