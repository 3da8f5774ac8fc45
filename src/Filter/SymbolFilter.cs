using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>One symbol during one epoch: its numbering, its recent returns and its parameters.</summary>
internal sealed class SymbolFilter(string symbol, long epoch, double level) : IStorable
{
    /// <summary>How many returns new parameters are run over. A filter forgets its start well within this.</summary>
    public const int Memory = 256;

    private const string NoFitYet = "waiting for enough returns and a first fit";

    private RollingWindow<double> recent = new(Memory);
    private Tick? lastReturn;
    private Forecaster? forecaster;
    private bool followsLoss;

    // A fit on a window that ends at or before this state is no news.
    private long parametersAsOf;

    public string Symbol => symbol;

    public StateId Last { get; private set; } = new(epoch, 0);

    public TickSequence Ticks { get; private init; } = new();

    /// <summary>The input partition that its last tick came through.</summary>
    public (string Topic, int Partition) Feed { get; set; } = ("", -1);

    public FitDocument? Parameters => forecaster?.Parameters;

    public bool IsPinned { get; private set; }

    public string WarmingReason { get; set; } = NoFitYet;

    /// <summary>The state for a tick that <see cref="Ticks"/> allows, or none if it only sets the reference price.</summary>
    public RegimeState? Accept(Tick tick)
    {
        if (Ticks.Accept(tick) is not { } value)
        {
            return null;
        }

        Last = Last with { Sequence = Last.Sequence + 1 };
        recent.Add(value);
        lastReturn = tick with { Return = value, Price = null };
        var state = Forecaster.Begin(tick, value, Last);
        if (followsLoss)
        {
            (state, followsLoss) = (state with { Gap = true }, false);
        }

        return forecaster?.Complete(state) ?? state with { Reason = WarmingReason };
    }

    public bool Wants(StateId fittedThrough) =>
        !IsPinned && fittedThrough.Epoch == Last.Epoch && fittedThrough.Sequence > parametersAsOf && fittedThrough.Sequence <= Last.Sequence;

    /// <summary>Puts parameters in force from the next return on, and gives the announcement.</summary>
    public FitDocument Adopt(FitDocument parameters, long asOf, bool pin)
    {
        var published = forecaster?.Published;
        (forecaster, parametersAsOf, IsPinned) = (new Forecaster(parameters, level), asOf, pin);
        RegimeState? latest = null;
        if (lastReturn is { Return: { } value })
        {
            forecaster.RunOver(recent.ToArray().AsSpan(..^1));
            latest = forecaster.Complete(Forecaster.Begin(lastReturn, value, Last));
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
        Accept(new Tick(symbol, published.Time) { Return = published.Return, History = published.History });
        forecaster?.Published = published.Next is { } next ? new RiskFigures(next.ValueAtRisk, next.Cte) : null;
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        Ticks.Write(writer);
        writer.Write(Feed.Topic);
        writer.Write(Feed.Partition);
        writer.Write(IsPinned);
        writer.Write(WarmingReason);
        writer.Write(followsLoss);
        writer.Write(parametersAsOf);
        writer.WriteArray(recent.ToArray());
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

    public static SymbolFilter Read(BinaryReader reader, string symbol, double level)
    {
        var filter = new SymbolFilter(symbol, 0, level)
        {
            Last = StateId.Read(reader),
            Ticks = TickSequence.Read(reader, symbol),
            Feed = (reader.ReadString(), reader.ReadInt32()),
            IsPinned = reader.ReadBoolean(),
            WarmingReason = reader.ReadString(),
            followsLoss = reader.ReadBoolean(),
            parametersAsOf = reader.ReadInt64(),
            recent = RollingWindow<double>.Of(Memory, reader.ReadArray<double>()),
            lastReturn = reader.ReadBoolean() ? Tick.Read(reader, symbol) : null,
        };
        if (reader.ReadBoolean())
        {
            filter.forecaster = new Forecaster(FitDocument.Read(reader), level);
            filter.forecaster.Filter.Restore(reader.ReadArray<double>());
            filter.forecaster.Published = reader.ReadArray<double>() is [var valueAtRisk, var cte] ? new RiskFigures(valueAtRisk, cte) : null;
        }

        return filter;
    }
}
