using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>One symbol during one epoch: its numbering, its recent returns and its parameters.</summary>
internal sealed class SymbolFilter(string symbol, long epoch, FilterRules rules) : IStorable
{
    /// <summary>How many returns new parameters are run over. A filter forgets its start well within this.</summary>
    public const int Memory = 256;

    private const string NoFitYet = "waiting for enough returns and a first fit";

    private ReturnWindow recent = new();
    private Tick? lastReturn;
    private Forecaster? forecaster;
    private bool followsLoss;

    // A fit on a window that ends at or before this state is no news.
    private long parametersAsOf;

    public string Symbol => symbol;

    public StateId Last { get; private set; } = new(epoch, 0);

    public FilterRules Rules => rules;

    /// <summary>That of this epoch, which the settings may no longer have.</summary>
    public Bar? Bar { get; private init; } = rules.Bar;

    public TickSequence Ticks { get; private set; } = new(rules.Bar, TimeZoneInfo.FindSystemTimeZoneById(rules.Zone));

    /// <summary>When its last tick reached the journal.</summary>
    public DateTime HeardAt { get; set; }

    /// <summary>The end of the bar that this owner has asked to be closed. It is not stored, since asking twice does no harm.</summary>
    public DateTime CloseRequested { get; set; }

    /// <summary>The input partition that its last tick came through.</summary>
    public (string Topic, int Partition) Feed { get; set; } = ("", -1);

    public FitDocument? Parameters => forecaster?.Parameters;

    public bool IsPinned { get; private set; }

    public string WarmingReason { get; set; } = NoFitYet;

    /// <summary>The state that a tick completes, if any. <see cref="Ticks"/> must allow it.</summary>
    public RegimeState? Accept(Tick tick) => StateOf(Ticks.Accept(tick));

    public RegimeState? CloseBar() => StateOf(Ticks.Close());

    public bool Wants(StateId fittedThrough) =>
        !IsPinned && fittedThrough.Epoch == Last.Epoch && fittedThrough.Sequence > parametersAsOf && fittedThrough.Sequence <= Last.Sequence;

    /// <summary>Puts parameters in force from the next return on, and gives the announcement.</summary>
    public FitDocument Adopt(FitDocument parameters, long asOf, bool pin)
    {
        var published = forecaster?.Published;
        (forecaster, parametersAsOf, IsPinned) = (new Forecaster(parameters, rules.Level), asOf, pin);
        RegimeState? latest = null;
        if (lastReturn is not null)
        {
            forecaster.RunOver(recent.ToArray().AsSpan(..^1));
            latest = forecaster.Complete(Forecaster.Begin(lastReturn, Last, Bar));
        }

        // The next return is judged against what consumers were told, not against what these parameters would have said.
        forecaster.Published = published;
        return parameters with { Symbol = symbol, Epoch = Last.Epoch, FromSequence = Last.Sequence + 1, Pinned = pin, State = latest };
    }

    public void NoteLoss()
    {
        followsLoss = true;
        Ticks.ForgetPrice();
    }

    /// <summary>Numbers on from a state that was published from input that is now gone.</summary>
    public void ContinueAfter(RegimeState published)
    {
        Last = published.Id with { Sequence = published.Sequence - 1 };
        Ticks = new(Bar, TimeZoneInfo.FindSystemTimeZoneById(rules.Zone));
        _ = Accept(new Tick(symbol, published.Time) { Return = published.Return, History = published.History }) ?? CloseBar();
        forecaster?.Published = published.Next is { } next ? new RiskFigures(next.ValueAtRisk, next.Cte) : null;
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        writer.Write(Bar?.ToString() ?? "");
        Ticks.Write(writer);
        writer.WriteTime(HeardAt);
        writer.Write(Feed.Topic);
        writer.Write(Feed.Partition);
        writer.Write(IsPinned);
        writer.Write(WarmingReason);
        writer.Write(followsLoss);
        writer.Write(parametersAsOf);
        recent.Write(writer);
        if (writer.WritePresence(lastReturn))
        {
            lastReturn.Write(writer);
        }

        if (writer.WritePresence(forecaster))
        {
            forecaster.Parameters.Write(writer);
            writer.WriteArray(forecaster.Filter.Save());
            writer.WriteArray<double>(forecaster.Published is { } published ? [published.ValueAtRisk, published.Cte] : []);
        }
    }

    public static SymbolFilter Read(BinaryReader reader, string symbol, FilterRules rules)
    {
        var (last, bar) = (StateId.Read(reader), Streaming.Messages.Bar.TryParse(reader.ReadString()));
        var filter = new SymbolFilter(symbol, 0, rules)
        {
            Last = last,
            Bar = bar,
            Ticks = TickSequence.Read(reader, symbol, bar, TimeZoneInfo.FindSystemTimeZoneById(rules.Zone)),
            HeardAt = reader.ReadTime(),
            Feed = (reader.ReadString(), reader.ReadInt32()),
            IsPinned = reader.ReadBoolean(),
            WarmingReason = reader.ReadString(),
            followsLoss = reader.ReadBoolean(),
            parametersAsOf = reader.ReadInt64(),
            recent = ReturnWindow.Read(reader),
            lastReturn = reader.ReadBoolean() ? Tick.Read(reader, symbol) : null,
        };
        if (reader.ReadBoolean())
        {
            filter.forecaster = new Forecaster(FitDocument.Read(reader), rules.Level) { LastTime = filter.lastReturn?.Time };
            filter.forecaster.Filter.Restore(reader.ReadArray<double>());
            filter.forecaster.Published = reader.ReadArray<double>() is [var valueAtRisk, var cte] ? new RiskFigures(valueAtRisk, cte) : null;
        }

        return filter;
    }

    private RegimeState? StateOf(Tick? finished)
    {
        if (finished is null)
        {
            return null;
        }

        (Last, lastReturn) = (Last with { Sequence = Last.Sequence + 1 }, finished);
        recent.Add(new(finished.Time, finished.Return!.Value), Memory);
        var state = Forecaster.Begin(finished, Last, Bar);
        if (followsLoss)
        {
            (state, followsLoss) = (state with { Gap = true }, false);
        }

        return forecaster?.Complete(state) ?? state with { Reason = WarmingReason };
    }
}
