using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>A pure function of one journal partition and the settings. It reads no clock.</summary>
internal sealed class FilterPipeline : IPipeline
{
    private readonly FilterSettings settings;
    private readonly SymbolStore<SymbolFilter> symbols;
    private readonly Redeliveries redeliveries;
    private readonly BarClock clock;

    // Keeps a new epoch above a removed symbol's last one, whatever the writers' clocks say.
    private long highestEndedEpoch;

    public FilterPipeline(Snapshot snapshot, Func<Watermark?>? watermark = null)
    {
        settings = FilterSettings.FromJson(snapshot.Settings);
        symbols = new SymbolStore<SymbolFilter>(snapshot, (symbol, reader) =>
            SymbolFilter.Read(reader, symbol, settings.Symbols.For(symbol))
        );
        clock = new BarClock(watermark ?? (() => null), symbols);
        (highestEndedEpoch, redeliveries) = snapshot.Shared is []
            ? (0, new Redeliveries())
            : Binary.Decode(snapshot.Shared, reader => (reader.ReadInt64(), Redeliveries.Read(reader)));
    }

    public ISymbolStore Store => symbols;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs) =>
        Observable.Merge(
            inputs.OfType<Received>().SelectMany(Handle),
            inputs.OfType<Pulse>().SelectMany(clock.Due),
            inputs.OfType<InputLost>().Effect(CarryOnAfter)
        );

    public byte[] SaveShared() =>
        Binary.Encode(writer =>
        {
            writer.Write(highestEndedEpoch);
            redeliveries.Write(writer);
        });

    private static OutputRecord Announce(FitDocument adoption) => new(Topic.Parameters, adoption.Symbol, adoption);

    private static OutputRecord Reject(string reason, string detail, string? symbol, RecordSource source) =>
        OutputRecord.Rejected(new Rejection(reason, detail) { Symbol = symbol, Source = source });

    private IEnumerable<OutputRecord> Handle(Received record) =>
        (JournalFormat.TryDecode(record.Key ?? "", record.Value), record.Key) switch
        {
            (TicksLost loss, _) => OnTicksLost(loss),
            (null, _) or (_, null) =>
            [
                Reject(
                    RejectionReasons.Malformed,
                    "the record is not a journal entry. Only the monitor may write to this topic",
                    null,
                    record.Source
                ),
            ],
            (TickArrived arrived, _) => redeliveries.IsNew(arrived)
                ? EndIfSeriesChanged(arrived.Tick.Symbol).Concat(OnTick(arrived, record))
                : [],
            (FitProposed proposal, var symbol) => OnProposal(proposal, symbol),
            (FitDeclined refusal, var symbol) => OnDeclined(refusal, symbol),
            (BarClosed closed, var symbol) => EndIfSeriesChanged(symbol)
                .Concat(
                    symbols
                        .Edit(symbol)
                        ?.Close(closed.End)
                        .Select(state => new OutputRecord(Topic.States, symbol, state))
                        ?? []
                ),
            (ParametersPushed push, var symbol) => EndIfSeriesChanged(symbol).Concat(OnPush(push, symbol, record)),
            (ResetRequested reset, var symbol) => OnReset(reset, symbol, record),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private IEnumerable<OutputRecord> OnTick(TickArrived arrived, Received record)
    {
        var (tick, source, sentAt) = arrived;
        if (EditOrBegin(tick.Symbol, record) is not { } filter)
        {
            yield return TooMany(tick.Symbol, source);
            yield break;
        }

        if (filter.Check(tick) is { } rejection)
        {
            yield return OutputRecord.Rejected(Rejection.Of(rejection, source) with { Symbol = tick.Symbol });
            yield break;
        }

        if (filter.Parameters is null && settings.Parameters is { } initial)
        {
            if (initial.Misfit(filter.Bar, filter.Basket) is { } misfit)
            {
                filter.WarmingReason = misfit.Detail;
            }
            else
            {
                yield return Announce(filter.Adopt(initial, filter.Last.Sequence, pin: false));
            }
        }

        (filter.Feed, filter.HeardAt) = ((source.Topic, source.Partition), record.Time);
        foreach (var state in filter.Accept(tick))
        {
            yield return new OutputRecord(Topic.States, tick.Symbol, state)
            {
                OriginTimestamp = tick.History || sentAt <= 0 ? null : sentAt,
            };
        }
    }

    /// <summary>Returns of another length, or of other members, are another series, which neither the window nor the parameters suit.</summary>
    private OutputRecord[] EndIfSeriesChanged(string symbol)
    {
        if (symbols.Find(symbol) is not { } old || old.SuitsRules)
        {
            return [];
        }

        End(symbol, old.Last);
        return [new OutputRecord(Topic.Parameters, symbol, new EpochEnded(old.Last))];
    }

    private IEnumerable<OutputRecord> OnPush(ParametersPushed push, string symbol, Received record) =>
        settings.Symbols.For(symbol) is var rules && push.Fit.Misfit(rules.Bar, rules.Basket) is { } misfit
            ? [Reject(misfit.Reason, misfit.Detail, symbol, record.Source)]
        : EditOrBegin(symbol, record) is { } filter ? [Announce(filter.Adopt(push.Fit, filter.Last.Sequence, push.Pin))]
        : [TooMany(symbol, record.Source)];

    private IEnumerable<OutputRecord> OnProposal(FitProposed proposal, string symbol) =>
        symbols.Find(symbol) is { } filter
        && filter.Wants(proposal.Through)
        && proposal.Fit.Parameters.Misfit(filter.Basket) is null
            ? [Announce(symbols.Edit(symbol)!.Adopt(proposal.Fit, proposal.Through.Sequence, pin: false))]
            : [];

    private IEnumerable<OutputRecord> OnDeclined(FitDeclined refusal, string symbol)
    {
        if (symbols.Find(symbol)?.Wants(refusal.Through) == true)
        {
            symbols.Edit(symbol)!.WarmingReason = refusal.Reason;
        }

        return [];
    }

    private IEnumerable<OutputRecord> OnReset(ResetRequested reset, string symbol, Received record)
    {
        if (symbols.Find(symbol) is not { } old)
        {
            yield return Reject(
                RejectionReasons.UnknownSymbol,
                "there is no such symbol to reset",
                symbol,
                record.Source
            );
            yield break;
        }

        End(symbol, old.Last);
        yield return new OutputRecord(Topic.Parameters, symbol, new EpochEnded(old.Last));

        // Fitted parameters would look ahead of the corrected backfill. Pinned ones are the operator's word.
        if (!reset.Remove && Begin(symbol, NewEpoch(record)) is var fresh && old.IsPinned && old.SuitsRules)
        {
            yield return Announce(fresh.Adopt(old.Parameters!, 0, pin: true));
        }
    }

    private IEnumerable<OutputRecord> OnTicksLost(TicksLost loss)
    {
        if (loss.TopicIsNew)
        {
            redeliveries.Forget((loss.Topic, loss.Partition));
        }

        NoteLoss(symbols.All.Where(filter => filter.Basket is not null || filter.Feed == (loss.Topic, loss.Partition)));
        return [];
    }

    /// <summary>Part of the journal is gone. Numbering must still go on from what consumers have seen, or they would drop it.</summary>
    private void CarryOnAfter(InputLost loss)
    {
        SymbolFilter InEpoch(string symbol, long epoch) =>
            symbols.Edit(symbol) is { } known && known.Last.Epoch >= epoch ? known : Begin(symbol, epoch);

        foreach (var record in loss.LastPublished.OrderBy(record => record.Topic))
        {
            if (record.Topic == Topic.States && RegimeState.TryDecode(record.Value) is { } state)
            {
                if (InEpoch(state.Symbol, state.Epoch) is var filter && state.Id.IsAfter(filter.Last))
                {
                    filter.ContinueAfter(state);
                }
            }
            else if (
                record.Topic == Topic.Parameters
                && FitDocument.TryDecode(record.Value) is { Symbol: { } symbol, Epoch: { } epoch } adoption
                && adoption.Parameters.Misfit(InEpoch(symbol, epoch).Basket) is null
            )
            {
                InEpoch(symbol, epoch).Adopt(adoption.Bare, adoption.FromSequence - 1 ?? 0, adoption.Pinned == true);
            }
            else if (
                record is { Ended.Last: var last, Key: { } ended }
                && symbols.Find(ended)?.Last.Epoch <= last.Epoch
            )
            {
                End(ended, last);
            }
        }

        NoteLoss(symbols.All);
    }

    private void NoteLoss(IEnumerable<SymbolFilter> affected)
    {
        foreach (var filter in affected)
        {
            symbols.Edit(filter.Symbol)!.NoteLoss();
        }
    }

    private SymbolFilter? EditOrBegin(string symbol, Received record) =>
        symbols.Edit(symbol)
        ?? (symbols.All.Count < settings.MaxSymbolsPerPartition ? Begin(symbol, NewEpoch(record)) : null);

    private long NewEpoch(Received record) => Math.Max(record.Timestamp, highestEndedEpoch + 1);

    private SymbolFilter Begin(string symbol, long epoch) =>
        symbols.Put(symbol, new SymbolFilter(symbol, epoch, settings.Symbols.For(symbol)));

    private void End(string symbol, StateId last)
    {
        highestEndedEpoch = Math.Max(highestEndedEpoch, last.Epoch);
        symbols.Remove(symbol);
    }

    private OutputRecord TooMany(string symbol, RecordSource source) =>
        Reject(
            RejectionReasons.TooManySymbols,
            $"its partition already has {settings.MaxSymbolsPerPartition} symbols. Raise maxSymbolsPerPartition, or remove some",
            symbol,
            source
        );
}
