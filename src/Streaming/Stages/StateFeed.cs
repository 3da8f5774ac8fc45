using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>
/// The operators for the stages that follow Filter. They decode what it publishes, and pass over a record that is
/// something else, since anyone can write to a topic.
/// </summary>
internal static class StateFeed
{
    public static IObservable<RegimeState> States(this IObservable<StageInput> inputs) =>
        inputs.From(Topic.States).Select(record => RegimeState.TryDecode(record.Value)).WhereNotNull();

    /// <summary>Quicker than <see cref="States"/>, for a stage that needs only the returns.</summary>
    public static IObservable<RegimeState> StatesWithoutFigures(this IObservable<StageInput> inputs) =>
        inputs.From(Topic.States).Select(record => StateReturn.TryDecode(record.Value)).WhereNotNull();

    /// <summary>The announcements of new parameters. Each has a symbol and an epoch.</summary>
    public static IObservable<FitDocument> Adoptions(this IObservable<StageInput> inputs) =>
        inputs
            .From(Topic.Parameters)
            .Select(record => FitDocument.TryDecode(record.Value))
            .WhereNotNull()
            .Where(fit => fit.Epoch is not null && Symbols.IsValid(fit.Symbol));

    public static IObservable<(string Symbol, StateId Last)> EndedEpochs(this IObservable<StageInput> inputs) =>
        inputs
            .From(Topic.Parameters)
            .Where(record => record is { Ended: not null, Key: not null })
            .Select(record => (record.Key!, record.Ended!.Last));

    /// <summary>
    /// Runs each state through what is kept for its symbol, and passes on what comes of that. A state that has been
    /// seen before is dropped.
    /// </summary>
    public static IObservable<TResult> ScanBySymbol<TKept, TResult>(
        this IObservable<RegimeState> states,
        EpochStore<TKept> symbols,
        Func<TKept, RegimeState, TResult> step
    )
        where TKept : class, IEpochState
        where TResult : class => states.Select(state => symbols.Step(state, step)).WhereNotNull();
}
