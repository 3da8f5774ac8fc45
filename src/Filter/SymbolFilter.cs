using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>One symbol or basket during one epoch: its numbering, its recent returns and its parameters.</summary>
internal sealed class SymbolFilter : IStorable
{
    private const string NoFitYet = "waiting for enough returns and a first fit";

    private TickSequence ticks;
    private BasketRows? rows;
    private ReturnWindow recent = new();
    private bool lastWasHistory;
    private Forecaster? forecaster;
    private bool followsLoss;

    // A fit on a window that ends at or before this state is no news.
    private long parametersAsOf;

    public SymbolFilter(string symbol, long epoch, FilterRules rules)
        : this(symbol, new StateId(epoch, 0), rules, rules.Bar, rules.Basket) { }

    private SymbolFilter(string symbol, StateId last, FilterRules rules, Bar? bar, Basket? basket)
    {
        // New weights apply at once. Other columns must wait for a new epoch.
        (Symbol, Last, Rules, Bar, Basket) = (
            symbol,
            last,
            rules,
            bar,
            Basket.HaveSameColumns(basket, rules.Basket) ? rules.Basket : basket
        );
        (ticks, rows) = (new(bar, Zone), Basket is null ? null : new(Basket, bar, Zone));
    }

    public string Symbol { get; }

    public StateId Last { get; private set; }

    public FilterRules Rules { get; }

    /// <summary>That of this epoch, which the settings may no longer have.</summary>
    public Bar? Bar { get; }

    /// <summary>Likewise.</summary>
    public Basket? Basket { get; }

    public bool SuitsRules => Bar == Rules.Bar && Basket == Rules.Basket;

    /// <summary>When its last tick reached the journal.</summary>
    public DateTime HeardAt { get; set; }

    /// <summary>The end of the bar that this owner has asked to be closed. It is not stored, since asking twice does no harm.</summary>
    public DateTime CloseRequested { get; set; }

    /// <summary>The input partition that its last tick came through.</summary>
    public (string Topic, int Partition) Feed { get; set; } = ("", -1);

    public FitDocument? Parameters => forecaster?.Parameters;

    public bool IsPinned { get; private set; }

    public string WarmingReason { get; set; } = NoFitYet;

    private TimeZoneInfo Zone => TimeZoneInfo.FindSystemTimeZoneById(Rules.Zone);

    /// <summary>Why the tick cannot be used, if it cannot.</summary>
    public Refusal? Check(Tick tick) =>
        rows is not null ? rows.Check(tick)
        : tick.Member is null ? ticks.Check(tick)
        : new(RejectionReasons.WrongBasket, "Filter has no such basket. Ingest and Filter need the same baskets");

    /// <summary>The states that a tick completes. <see cref="Check"/> must allow it.</summary>
    public List<RegimeState> Accept(Tick tick) =>
        rows?.Accept(tick, HeardAt).ConvertAll(StateOf) ?? StatesOf(ticks.Accept(tick));

    /// <summary>The last bar or row whose grace was over at a time that lies one grace period back.</summary>
    public DateTime? OverdueAt(DateTime cutoff)
    {
        // Old ticks that are being replayed keep their bar open for as long as they keep coming.
        bool IsOverdue(DateTime end) => end <= cutoff && (HeardAt <= cutoff || HeardAt <= end + Rules.BarGrace);
        return rows is not null
                ? rows.LiveBars.Where(IsOverdue).Select(end => (DateTime?)end).Append(rows.LastBegunBy(cutoff)).Max()
            : ticks.LiveUntil is { } end && IsOverdue(end) ? end
            : null;
    }

    public List<RegimeState> Close(DateTime end) =>
        rows?.CloseThrough(end).ConvertAll(StateOf) ?? StatesOf(ticks.LiveUntil == end ? ticks.Close() : null);

    public bool Wants(StateId fittedThrough) =>
        !IsPinned
        && fittedThrough.Epoch == Last.Epoch
        && fittedThrough.Sequence > parametersAsOf
        && fittedThrough.Sequence <= Last.Sequence;

    /// <summary>Puts parameters in force from the next return on, and gives the announcement.</summary>
    public FitDocument Adopt(FitDocument parameters, long asOf, bool pin)
    {
        var published = forecaster?.Published;
        (forecaster, parametersAsOf, IsPinned) = (ForecasterOf(parameters), asOf, pin);
        RegimeState? latest = null;
        if (recent.ToArray() is [.. var earlier, var last])
        {
            forecaster.RunOver(earlier);
            latest = forecaster.Complete(Begin(new Finished(last, lastWasHistory)));
        }

        // The next return is judged against what consumers were told, not against what these parameters would have said.
        forecaster.Published = published;
        return parameters with
        {
            Symbol = Symbol,
            Epoch = Last.Epoch,
            FromSequence = Last.Sequence + 1,
            Pinned = pin,
            State = latest,
        };
    }

    public void NoteLoss()
    {
        followsLoss = true;
        ticks.ForgetPrice();
        rows?.ForgetPrices();
    }

    /// <summary>Numbers on from a state that was published from input that is now gone.</summary>
    public void ContinueAfter(RegimeState published)
    {
        (Last, ticks, rows) = (
            published.Id with
            {
                Sequence = published.Sequence - 1,
            },
            new(Bar, Zone),
            Basket is null ? null : new(Basket, Bar, Zone)
        );
        _ = ticks.Accept(new Tick(Symbol, published.Time) { Return = published.Return }) ?? ticks.Close();
        rows?.CloseThrough(rows.KeyOf(published.Time));
        StateOf(new Finished(published.ToObservation(Basket), published.History));
        forecaster?.Published = published.Next?.Risk;
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        writer.Write(Bar?.ToString() ?? "");
        writer.WriteBasket(Basket);
        ticks.Write(writer);
        rows?.Write(writer);
        writer.WriteTime(HeardAt);
        writer.Write(Feed.Topic);
        writer.Write(Feed.Partition);
        writer.Write(IsPinned);
        writer.Write(WarmingReason);
        writer.Write(followsLoss);
        writer.Write(parametersAsOf);
        recent.Write(writer);
        writer.Write(lastWasHistory);
        if (writer.WritePresence(forecaster))
        {
            writer.WriteArray<byte>(forecaster.EncodedParameters);
            forecaster.Write(writer);
        }
    }

    public static SymbolFilter Read(BinaryReader reader, string symbol, FilterRules rules)
    {
        var filter = new SymbolFilter(
            symbol,
            StateId.Read(reader),
            rules,
            Analysis.Series.Bar.TryParse(reader.ReadString()),
            reader.ReadBasket()
        );
        filter.ticks = TickSequence.Read(reader, symbol, filter.Bar, filter.Zone);
        filter.rows = filter.Basket is null ? null : BasketRows.Read(reader, filter.Basket, filter.Bar, filter.Zone);
        (filter.HeardAt, filter.Feed) = (reader.ReadTime(), (reader.ReadString(), reader.ReadInt32()));
        (filter.IsPinned, filter.WarmingReason, filter.followsLoss, filter.parametersAsOf) = (
            reader.ReadBoolean(),
            reader.ReadString(),
            reader.ReadBoolean(),
            reader.ReadInt64()
        );
        (filter.recent, filter.lastWasHistory) = (ReturnWindow.Read(reader), reader.ReadBoolean());
        filter.forecaster = reader.ReadBoolean() ? filter.ForecasterOf(FitDocument.Read(reader)) : null;
        filter.forecaster?.Restore(reader);
        return filter;
    }

    private Forecaster ForecasterOf(FitDocument parameters) =>
        new(parameters, Basket == Rules.Basket ? Rules : Rules with { Basket = Basket });

    private RegimeState Begin(Finished finished) => Forecaster.Begin(Symbol, Last, finished, Bar, Basket);

    private List<RegimeState> StatesOf(Tick? finished) => finished is null ? [] : [StateOf(Finished.Of(finished))];

    private RegimeState StateOf(Finished finished)
    {
        (Last, lastWasHistory) = (Last with { Sequence = Last.Sequence + 1 }, finished.History);
        recent.Add(finished.Observation, Forecaster.Memory);
        var state = Begin(finished);
        if (followsLoss)
        {
            (state, followsLoss) = (state with { Gap = true }, false);
        }

        return forecaster?.Complete(state) ?? state with { Reason = WarmingReason };
    }
}
