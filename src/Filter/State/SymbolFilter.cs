using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.State;

/// <summary>
/// One symbol or basket during one epoch. Its <see cref="Intake"/> turns ticks into returns, and its
/// <see cref="States"/> turn those into states.
/// </summary>
internal sealed class SymbolFilter(string symbol, FilterRules rules, TickIntake intake, StateSequence states)
    : IStorable
{
    public string Symbol => symbol;

    /// <summary>What the settings ask for now.</summary>
    public FilterRules Rules => rules;

    public TickIntake Intake => intake;

    public StateSequence States => states;

    public StateId Last => states.Last;

    /// <summary>A backfill that is still coming in.</summary>
    public StagedHistory? Staged { get; set; }

    /// <summary>A backfill that is still going out.</summary>
    public Backlog? Backlog { get; set; }

    /// <summary>Whether the settings still ask for the bar and the basket with which the epoch began.</summary>
    public bool SuitsRules => intake.Bar == rules.Bar && intake.Basket == rules.Basket;

    public static SymbolFilter Begin(string symbol, long epoch, FilterRules rules)
    {
        var states = new StateSequence(symbol, new StateId(epoch, Sequence: 0), rules);
        return new SymbolFilter(symbol, rules, new TickIntake(rules), states);
    }

    public static SymbolFilter Read(BinaryReader reader, string symbol, FilterRules rules, int format)
    {
        var last = StateId.Read(reader);
        var epochRules = RulesOfEpoch(rules, reader.ReadBar(), reader.ReadBasket());
        var intake = TickIntake.Read(reader, symbol, epochRules, format);
        var states = StateSequence.Read(reader, symbol, last, epochRules, format);
        var filter = new SymbolFilter(symbol, rules, intake, states);
        if (format == 1)
        {
            // That format ends here, and has no measure of the recent bars.
            intake.LearnVolatility(states.Recent);
            return filter;
        }

        filter.Staged = reader.ReadBoolean() ? StagedHistory.Read(reader) : null;
        filter.Backlog = reader.ReadBoolean() ? Backlog.Read(reader) : null;
        return filter;
    }

    /// <summary>The symbol with no states and no parameters, but with its feed where it stands.</summary>
    public SymbolFilter InEpoch(long epoch) =>
        new(symbol, rules, intake, new StateSequence(symbol, new StateId(epoch, Sequence: 0), rules));

    /// <summary>The states that a tick completes. <see cref="TickIntake.Check"/> must have allowed it.</summary>
    public List<RegimeState> Accept(Tick tick, RecordSource source, DateTime arrivedAt)
    {
        if (Staged?.IsAbandoned(arrivedAt) == true)
        {
            Staged = null;
        }

        return StatesOf(intake.Accept(tick, source, arrivedAt));
    }

    /// <summary>The states that are complete once the bar or row that ends at this time is closed.</summary>
    public List<RegimeState> CloseThrough(DateTime end) => StatesOf(intake.CloseThrough(end));

    /// <summary>Ticks may have been lost. No return spans the gap, and the next state tells of it.</summary>
    public void NoteLoss()
    {
        intake.ForgetPrices();
        states.NoteGap();
    }

    /// <summary>Carries on after a state that was published from a part of the journal that is gone.</summary>
    public void ContinueAfter(RegimeState published)
    {
        Backlog?.DropThrough(published.Time);
        intake.RestartAfter(new Tick(symbol, published.Time) { Return = published.Return });
        states.ContinueAfter(published);
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        writer.WriteBar(intake.Bar);
        writer.WriteBasket(intake.Basket);
        intake.Write(writer);
        states.Write(writer);
        writer.Write(Staged is not null);
        Staged?.Write(writer);
        writer.Write(Backlog is not null);
        Backlog?.Write(writer);
    }

    /// <summary>While a new history is going out, live returns wait their turn behind it.</summary>
    private List<RegimeState> StatesOf(List<Finished> returns)
    {
        if (Backlog is null)
        {
            return returns.ConvertAll(states.Next);
        }

        Backlog.Add(returns);
        return [];
    }

    /// <summary>
    /// An epoch keeps the bar and the columns with which it began, whatever the settings say later. New weights for
    /// the same columns apply at once.
    /// </summary>
    private static FilterRules RulesOfEpoch(FilterRules rules, Bar? storedBar, Basket? storedBasket)
    {
        var basket = Basket.HaveSameColumns(storedBasket, rules.Basket) ? rules.Basket : storedBasket;

        // Most symbols share their rules, which saves memory.
        var isUnchanged = storedBar == rules.Bar && basket == rules.Basket;
        return isUnchanged ? rules : rules with { Bar = storedBar, Basket = basket };
    }
}
