using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Filter.Steps;

/// <summary>Something that came of a journal entry. <see cref="OutcomeOperators"/> says where each kind goes.</summary>
internal abstract record Outcome;

/// <summary>A return is complete, and this is its state.</summary>
internal sealed record StateReached(RegimeState State) : Outcome
{
    /// <summary>When the live tick that completed it was sent, in Unix milliseconds, if that is known.</summary>
    public long? TickSentAt { get; init; }
}

/// <summary>Other parameters are in force for a symbol.</summary>
internal sealed record ParametersAdopted(FitDocument Announcement) : Outcome;

/// <summary>A symbol's epoch has ended with this state, and its parameters with it.</summary>
internal sealed record EpochOver(string Symbol, StateId Last) : Outcome
{
    /// <summary>The request of a backfill that was still going out.</summary>
    public long? BackfillCutShort { get; init; }
}

/// <summary>A split or a backfill is done, or has been refused.</summary>
internal sealed record Answered(string Symbol, RequestAnswered Answer) : Outcome;

/// <summary>A tick or an operator's request, from the record at this source, could not be used.</summary>
internal sealed record Refused(string Symbol, Refusal Why, RecordSource Source) : Outcome
{
    /// <summary>The rejection, and then the same news for the command that waits.</summary>
    public Outcome[] AndAnswer(long request) =>
        [this, new Answered(Symbol, new RequestAnswered(request, Last: default, Why.Detail))];

    public static Refused ForLackOfRoom(SymbolSlot symbol, RecordSource source)
    {
        var limit = Plural.Of(symbol.Settings.MaxSymbolsPerPartition, "symbol");
        var detail = $"its partition already has {limit}. Raise maxSymbolsPerPartition, or remove some";
        return new Refused(symbol.Name, new Refusal(RejectionReasons.TooManySymbols, detail), source);
    }
}
