using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>Decodes what Filter publishes, for the stages that follow it. A record that is something else is passed over.</summary>
internal static class StateFeed
{
    public static IObservable<RegimeState> States(this IObservable<StageInput> inputs) =>
        inputs
            .From(Topic.States)
            .Select(record => RegimeState.TryDecode(record.Value))
            .Where(state => state is not null)!;

    public static IObservable<RegimeState> StatesWithoutFigures(this IObservable<StageInput> inputs) =>
        inputs
            .From(Topic.States)
            .Select(record => StateReturn.TryDecode(record.Value))
            .Where(state => state is not null)!;

    public static IObservable<FitDocument> Adoptions(this IObservable<StageInput> inputs) =>
        inputs
            .From(Topic.Parameters)
            .Select(record => FitDocument.TryDecode(record.Value))
            .Where(fit => fit is { Epoch: not null } && Symbols.Problem(fit.Symbol) is null)!;

    public static IObservable<(string Symbol, StateId Last)> EndedEpochs(this IObservable<StageInput> inputs) =>
        inputs
            .From(Topic.Parameters)
            .Where(record => record is { Ended: not null, Key: not null })
            .Select(record => (record.Key!, record.Ended!.Last));

    /// <summary>A branch that changes state and publishes nothing.</summary>
    public static IObservable<OutputRecord> Effect<T>(this IObservable<T> source, Action<T> effect) =>
        source.Do(effect).IgnoreElements().Select(_ => default(OutputRecord)!);

    public static IObservable<T> WhereNotNull<T>(this IObservable<T?> source)
        where T : class => source.Where(item => item is not null)!;

    private static IObservable<Received> From(this IObservable<StageInput> inputs, Topic topic) =>
        inputs.OfType<Received>().Where(record => record.Topic == topic);
}
