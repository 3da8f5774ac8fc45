using System.Reactive.Linq;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter.Steps;

/// <summary>Each operator picks the outcomes that belong on one topic, and makes records of them.</summary>
internal static class OutcomeOperators
{
    public static IObservable<OutputRecord> ToStates(this IObservable<Outcome> outcomes) =>
        outcomes.OfType<StateReached>().Select(ToRecord);

    public static IObservable<OutputRecord> ToAnnouncements(this IObservable<Outcome> outcomes) =>
        Observable.Merge(
            outcomes.OfType<ParametersAdopted>().Select(ToRecord),
            outcomes.OfType<EpochOver>().Select(ToRecord)
        );

    public static IObservable<OutputRecord> ToRejections(this IObservable<Outcome> outcomes) =>
        outcomes.OfType<Refused>().Select(ToRecord);

    public static IObservable<OutputRecord> ToAnswers(this IObservable<Outcome> outcomes) =>
        outcomes.Select(AnswerIn).WhereNotNull().Select(one => new OutputRecord(Topic.Journal, one.Symbol, one.Answer));

    private static Answered? AnswerIn(Outcome outcome)
    {
        if (outcome is not EpochOver { BackfillCutShort: { } request } over)
        {
            return outcome as Answered;
        }

        const string Problem = "a reset, another backfill or a change of settings has cut it short";
        return new Answered(over.Symbol, new RequestAnswered(request, over.Last, Problem));
    }

    private static OutputRecord ToRecord(StateReached reached) =>
        new(Topic.States, reached.State.Symbol, reached.State) { OriginTimestamp = reached.TickSentAt };

    private static OutputRecord ToRecord(ParametersAdopted adopted) =>
        new(Topic.Parameters, adopted.Announcement.Symbol, adopted.Announcement);

    private static OutputRecord ToRecord(EpochOver over) =>
        new(Topic.Parameters, over.Symbol, new EpochEnded(over.Last));

    private static OutputRecord ToRecord(Refused refused) =>
        OutputRecord.Rejected(Rejection.Of(refused.Why, refused.Source) with { Symbol = refused.Symbol });
}
