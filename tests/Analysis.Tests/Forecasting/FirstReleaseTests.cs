using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Tests.Forecasting;

public class FirstReleaseTests
{
    [Fact]
    public void A_catch_up_takes_zeros_for_calm_as_the_first_release_did_and_todays_rules_go_on_from_it()
    {
        var parameters = FitDocument.Of(new ParameterSet(Zoo.All["blend"].Model));
        var catchingUp = new Forecaster(parameters, new FilterRules().AsFirstReleased());
        var today = new Forecaster(parameters, new FilterRules());

        var before = VolatilitiesThroughZeros(catchingUp, firstDay: 0);
        using var checkpoint = new BinaryReader(new MemoryStream(Binary.Encode(catchingUp.Write)));
        today.Restore(checkpoint, format: 2);
        var after = VolatilitiesThroughZeros(today, firstDay: before.Count);

        Assert.Equal(before.OrderDescending(), before);
        Assert.InRange(after[0], 0.8 * before[^1], before[^1]);
        Assert.InRange(after[^1], 2 * before[^1], double.MaxValue);
    }

    private static List<double> VolatilitiesThroughZeros(Forecaster forecaster, int firstDay)
    {
        RegimeState ZeroOn(int day)
        {
            var zero = new Finished(new Observation(Given.Day(day), Return: 0), History: false);
            return forecaster.Complete(Forecaster.Begin("X", id: default, zero, bar: null, basket: null));
        }

        return [.. Enumerable.Range(firstDay, 20).Select(day => ZeroOn(day).Next!.Volatility)];
    }
}
