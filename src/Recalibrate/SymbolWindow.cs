using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Recalibrate;

/// <summary>One symbol's window of returns during one epoch, and whether it is time to fit it.</summary>
internal sealed class SymbolWindow(string symbol, long epoch, RefitPolicy policy) : IEpochState
{
    /// <summary>A backfill that has been silent for this long has ended.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);

    // A symbol without parameters gives no figures at all, so it does not wait for a whole interval.
    private const int WarmingRetry = 50;

    // Until this much of the window is new, a refit only climbs from the parameters in force, which takes a fifth of the time.
    private const double ShareForSearch = 0.25;

    // A fitting thread copies the window when its turn comes, so a long wait still fits the newest returns.
    private readonly Lock gate = new();
    private ReturnWindow window = new();
    private Bar? bar;

    // The one whose columns the window has, which the settings may no longer have.
    private Basket? basket = policy.Model.Basket;
    private FitDocument? inForce;
    private bool isPinned;

    // The last fit went to Filter, whose announcement may not have come back yet.
    private bool hasProposed;

    // Not stored, since a restart may bring other settings.
    private long searchedThrough;

    private long attemptedThrough;
    private DateTime attemptedAt;
    private long backfilledThrough;
    private DateTime heardAt = DateTime.MaxValue;

    public string Symbol => symbol;

    public StateId Last { get; private set; } = new(epoch, 0);

    public StateId? EndsAt { get; set; }

    public bool IsFitting { get; set; }

    public bool HasParameters => inForce is not null;

    public Observation[] Returns => window.ToArray();

    public void Add(RegimeState state, DateTime now)
    {
        lock (gate)
        {
            (window, basket) = (
                Basket.HaveSameColumns(basket, policy.Model.Basket) ? window : new(),
                policy.Model.Basket
            );
            window.Add(state.ToObservation(basket), policy.Keep(window.Count, window.SpanTo(state.Time)));
            (Last, bar) = (state.Id, state.Bar);
        }

        heardAt = now;
        backfilledThrough = state.History ? state.Sequence : backfilledThrough;
        attemptedAt = attemptedAt == default ? now : attemptedAt;
    }

    public void Adopted(FitDocument adoption)
    {
        // Filter would ignore a fit that is no newer than the push which ended a pin, so the interval counts from there.
        if (isPinned && adoption is { Pinned: not true, FromSequence: { } from })
        {
            (attemptedThrough, attemptedAt) = (Math.Max(attemptedThrough, from - 1), default);
        }

        lock (gate)
        {
            (inForce, isPinned) = (adoption.Bare with { Fit = null }, adoption.Pinned == true);
        }
    }

    public bool IsDue(DateTime now)
    {
        // After a restore the silence is counted from the first look.
        heardAt = heardAt > now ? now : heardAt;
        var fresh = Last.Sequence - attemptedThrough;
        var backfillHasEnded =
            backfilledThrough > attemptedThrough && (Last.Sequence > backfilledThrough || now - heardAt >= Quiet);
        return !IsFitting
            && !isPinned
            && window.Count >= policy.MinReturns
            && fresh > 0
            && (
                attemptedThrough == 0
                || fresh >= (HasParameters || hasProposed ? policy.Every : Math.Min(policy.Every, WarmingRetry))
                || backfillHasEnded
                || (attemptedAt != default && now - attemptedAt >= policy.Age)
            );
    }

    public FitRequest Request()
    {
        lock (gate)
        {
            // Under today's weights, whatever they were at the time.
            var model =
                policy.Model.Basket is { } current && Basket.HaveSameColumns(basket, current)
                    ? policy.Model
                    : policy.Model with
                    {
                        Basket = basket,
                    };
            model = model with
            {
                FromPreviousOnly =
                    searchedThrough > 0 && Last.Sequence - searchedThrough < window.Count * ShareForSearch,
            };
            return new FitRequest(
                model.Basket is { } weighted
                    ? Array.ConvertAll(Returns, row => weighted.Observe(row.Time, row.Members, row.Factors))
                    : Returns,
                bar,
                Last,
                model,
                inForce?.Parameters
            );
        }
    }

    public void Attempted(FitRequest request, FitOutcome outcome, DateTime now)
    {
        (attemptedThrough, attemptedAt, IsFitting, hasProposed) = (
            request.Last.Sequence,
            now,
            false,
            outcome.Fit is not null
        );

        // A refit that was refused may have been stuck at a poor maximum.
        searchedThrough =
            !request.Options.FromPreviousOnly ? attemptedThrough
            : hasProposed ? searchedThrough
            : 0;
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        StateId.WriteOptional(writer, EndsAt);
        writer.Write(isPinned);
        writer.Write(attemptedThrough);
        writer.WriteTime(attemptedAt);
        writer.Write(backfilledThrough);
        if (writer.WritePresence(inForce))
        {
            inForce.Write(writer);
        }

        writer.Write(bar?.ToString() ?? "");
        writer.WriteBasket(basket);
        window.Write(writer);
    }

    public static SymbolWindow Read(BinaryReader reader, string symbol, RefitPolicy policy)
    {
        var read = new SymbolWindow(symbol, 0, policy)
        {
            Last = StateId.Read(reader),
            EndsAt = StateId.ReadOptional(reader),
            isPinned = reader.ReadBoolean(),
            attemptedThrough = reader.ReadInt64(),
            attemptedAt = reader.ReadTime(),
            backfilledThrough = reader.ReadInt64(),
            inForce = reader.ReadBoolean() ? FitDocument.Read(reader) : null,
            bar = Bar.TryParse(reader.ReadString()),
            basket = reader.ReadBasket(),
            window = ReturnWindow.Read(reader),
        };
        read.window.Trim(policy.Window ?? RefitPolicy.MaxWindow);
        return read;
    }
}
