using System.Globalization;
using System.Text.Json;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Tests;

public class ReferenceTests
{
    [Theory]
    [InlineData("latent-normal.json")]
    [InlineData("latent-student.json")]
    [InlineData("latent-by-regime.json")]
    public void The_filter_gives_the_reference_values(string file)
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Repository.Reference(file)));
        var expected = reference.RootElement.GetProperty("expected");
        var filter = ModelFamilies.Parse(reference.RootElement.GetProperty("parameters")).CreateFilter();
        var logLikelihood = 0.0;

        foreach (var (t, value) in reference.RootElement.GetProperty("returns").EnumerateArray().Index())
        {
            double Expected(string name) => expected.GetProperty(name)[t].GetDouble();
            logLikelihood += filter.Update(value.GetDouble());
            Assert.Equal(Expected("high"), filter.HighProbability, 1e-7);
            Assert.Equal(Expected("latent"), filter.Latent!.Value, 1e-5);
            Assert.Equal(Expected("lowToHigh"), filter.Transition[1], 1e-7);
            Assert.Equal(Expected("highToLow"), filter.Transition[2], 1e-7);
            Assert.Equal(Expected("nextHigh"), filter.NextHighProbability, 1e-7);
            Assert.Equal(Expected("valueAtRisk"), filter.ForecastTailRisk().ValueAtRisk, 1e-7);
            Assert.Equal(Expected("cte"), filter.ForecastTailRisk().ConditionalTailExpectation, 1e-7);
        }

        Assert.Equal(expected.GetProperty("logLikelihood").GetDouble(), logLikelihood, 1e-6);
    }

    [Fact]
    public void The_closed_form_transitions_equal_the_defining_integral()
    {
        var rows = File.ReadLines(Repository.Reference("transitions.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var move = new FactorTransition(from: (int)row[5], alpha: row[0], tau: row[1], priorVariance: row[2], shockVariance: row[4]).Given(row[3]);
            Assert.Equal(row[6], move.ToLow, 1e-9);
            Assert.Equal(row[7], move.ToHigh, 1e-9);
            Assert.Equal(row[8], move.MomentLow, 1e-9);
            Assert.Equal(row[9], move.MomentHigh, 1e-9);
        });
    }
}
