using RegimeMonitor.Models;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Stages.Tests.Web;

public sealed class HealedHistoryTests
{
    private const int Room = 100;

    [Fact]
    public void Hindsight_after_a_published_pair_is_that_of_the_series_without_the_print()
    {
        // The parameters in force would not call a fall of 4% suspect, so only the published marks can heal it.
        var spoiled = HistoryOf(
            Warming(1, 0.01),
            Given.State(2, value: -0.04) with
            {
                Suspect = true,
            },
            Given.State(3, value: 0.038) with
            {
                Healed = true,
                NetReturn = -0.002,
            },
            Warming(4, 0.003)
        );
        var clean = HistoryOf(Warming(1, 0.01), Warming(2, -0.002), Warming(3, 0.003));

        Assert.Equal(InHindsight(clean)[^1].Cte, InHindsight(spoiled)[^1].Cte);
    }

    [Fact]
    public void Hindsight_heals_a_print_that_came_while_the_symbol_was_warming()
    {
        var spoiled = InHindsight(HistoryOf(Warming(1, 0.01), Warming(2, -2), Warming(3, 1.875), Warming(4, 0.003)));
        var clean = InHindsight(HistoryOf(Warming(1, 0.01), Warming(2, -0.125), Warming(3, 0.003)));

        Assert.Equal([false, true, false, false], spoiled.Select(point => point.Suspect));
        Assert.Equal(-0.125, spoiled[2].NetReturn);
        Assert.Equal(clean[^1].Cte, spoiled[^1].Cte);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void Recalled_returns_meet_the_states_with_none_lost_or_doubled_though_a_pair_is_one_of_them(int oldestState)
    {
        RegimeState[] states =
        [
            Given.State(3, value: -2) with
            {
                Suspect = true,
            },
            Given.State(4, value: 1.9) with
            {
                Healed = true,
                NetReturn = -0.1,
            },
            Given.State(5, value: 0.05),
        ];
        var history = HistoryOf([.. states.Where(state => state.Sequence >= oldestState)]);
        Observation[] window = [0.01, 0.02, -0.1, 0.05];

        history.Recall(through: new StateId(7, 5), window, Room);

        var points = history.After(sequence: 0, Room, parameters: null, level: 0.01);
        var trusted = points.Where(point => !point.Suspect).Select(point => point.NetReturn ?? point.Return);
        Assert.Equal([0.01, 0.02, -0.1, 0.05], trusted);
    }

    private static RegimeState Warming(long sequence, double value) =>
        Given.State(sequence, value: value) with
        {
            Status = RegimeState.Warming,
            High = null,
        };

    private static SymbolHistory HistoryOf(params RegimeState[] states)
    {
        var history = new SymbolHistory();
        Array.ForEach(states, state => history.Add(state, Room));
        return history;
    }

    private static List<HistoryPoint> InHindsight(SymbolHistory history) =>
        history.After(sequence: 0, Room, Given.Parameters, level: 0.01);
}
