using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Tests;

public sealed class EstimateRowTests
{
    [Theory]
    [InlineData(1, "rho[0]")]
    [InlineData(2, "rho[0], rho[1]")]
    [InlineData(3, "rho[0], rho[1], rho[2]")]
    public void A_few_tied_parameters_are_all_named(int count, string expected) =>
        Assert.Equal([expected], NamesOf(TiedRhos(count)));

    [Theory]
    [InlineData(4, "rho[0], ..., rho[3] (4 tied)")]
    [InlineData(12, "rho[0], ..., rho[11] (12 tied)")]
    public void Many_tied_parameters_are_named_by_the_first_the_last_and_their_number(int count, string expected) =>
        Assert.Equal([expected], NamesOf(TiedRhos(count)));

    [Fact]
    public void Only_elements_of_one_parameter_with_the_same_estimate_and_error_share_a_row()
    {
        Estimate[] estimates =
        [
            new("nu[0]", Value: 5, StandardError: 1),
            new("nu[1]", Value: 6, StandardError: 1),
            new("nu[2]", Value: 5, StandardError: 1),
            new("nu[3]", Value: 5, StandardError: 2),
            new("tau", Value: 5, StandardError: 1),
        ];

        Assert.Equal(["nu[0], nu[2]", "nu[1]", "nu[3]", "tau"], NamesOf(estimates));
    }

    private static IEnumerable<Estimate> TiedRhos(int count) =>
        Enumerable.Range(0, count).Select(regime => new Estimate($"rho[{regime}]", Value: -0.9, StandardError: 0.1));

    private static IEnumerable<string> NamesOf(IEnumerable<Estimate> estimates) =>
        EstimateRow.Group(estimates).Select(row => row.Names);
}
