namespace RegimeMonitor.Models.Realized;

/// <summary>Passes each range through a gauge before another filter sees it.</summary>
internal sealed class GaugedFilter(RegimeFilter inner, RangeGauge gauge) : WrappingFilter(inner)
{
    public override double[] Save() => [.. gauge.Chances, .. Inner.Save()];

    private protected override double Step(in Observation observation) => Inner.Update(gauge.Correct(observation));

    private protected override void Load(ref SavedNumbers saved)
    {
        saved.Fill(gauge.Chances);
        Inner.Restore(saved.Next(saved.Remaining));
    }
}
