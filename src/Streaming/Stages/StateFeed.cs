using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>
/// The operators for the stages that follow Filter. They decode what it publishes, and set aside a record that is
/// something else, since anyone can write to a topic.
/// </summary>
internal static class StateFeed
{
    public static IObservable<OutputRecord> States(
        this IObservable<StageInput> inputs,
        Func<IObservable<RegimeState>, IObservable<OutputRecord>> then
    ) => inputs.From(Topic.States).Decode(record => RegimeState.TryDecode(record.Value), RejectStray, then);

    /// <summary>Quicker than <see cref="States"/>, for a stage that needs only the returns.</summary>
    public static IObservable<OutputRecord> StatesWithoutFigures(
        this IObservable<StageInput> inputs,
        Func<IObservable<RegimeState>, IObservable<OutputRecord>> then
    ) => inputs.From(Topic.States).Decode(record => StateReturn.TryDecode(record.Value), RejectStray, then);

    /// <summary>Only the previews that are <paramref name="wanted"/> at a glance are decoded and handed on.</summary>
    public static IObservable<OutputRecord> Previews(
        this IObservable<StageInput> inputs,
        Func<PreviewGlance, bool> wanted,
        Func<IObservable<RegimeState>, IObservable<OutputRecord>> then
    ) =>
        inputs
            .From(Topic.Previews)
            .Where(record => PreviewGlance.TryDecode(record.Value) is not { } glance || wanted(glance))
            .Decode(TryDecodePreview, RejectStray, then);

    /// <summary>Takes note of each announcement of new parameters. Each has a symbol and an epoch.</summary>
    public static IObservable<OutputRecord> Adoptions(this IObservable<StageInput> inputs, Action<FitDocument> note) =>
        inputs
            .From(Topic.Parameters)
            .Where(record => record.Value is not null)
            .Decode(TryDecodeAdoption, RejectStray, then: adoptions => adoptions.Effect(note));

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

    private static RegimeState? TryDecodePreview(Received record) =>
        RegimeState.TryDecode(record.Value) is { Status: RegimeState.Open } preview ? preview : null;

    private static FitDocument? TryDecodeAdoption(Received record)
    {
        var fit = FitDocument.TryDecode(record.Value);
        var isAnnouncement = fit is { Epoch: not null } && Symbols.IsValid(fit.Symbol);
        return isAnnouncement && (fit!.State is null || fit.State.Symbol == fit.Symbol) ? fit : null;
    }

    private static Rejection RejectStray(Received record) =>
        Rejection.SetAside(
            "the record is not one that Filter publishes. Only the monitor may write to this topic",
            record.Key,
            record.Source
        );
}
