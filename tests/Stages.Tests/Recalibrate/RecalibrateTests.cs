using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Recalibrate;

namespace RegimeMonitor.Stages.Tests.Recalibrate;

public sealed class RecalibrateTests : IDisposable
{
    private static readonly double[] Returns = Given.Returns(2000, seed: 4);

    private readonly Queue<Action> jobs = [];
    private readonly Registry metrics = new();
    private readonly Bench recalibrate;
    private readonly Dictionary<string, int> sent = [];
    private DateTime now = DateTime.UtcNow;

    public RecalibrateTests() =>
        recalibrate = new(
            new RecalibrateStage(new RefitPolicy { Window = 600 }, jobs.Enqueue, metrics.Factory, NullLogger.Instance)
        );

    private IEnumerable<(long Through, int Observations)> Fits =>
        recalibrate.All<FitProposed>().Select(fit => (fit.Through.Sequence, fit.Fit.Fit!.Observations));

    public void Dispose() => recalibrate.Dispose();

    [Fact]
    public void A_rolling_window_is_fitted_at_250_returns_and_every_250_after_whatever_restarts()
    {
        for (var i = 0; i < 100; i++)
        {
            Send(10);
            Work();
            Adopt();
            recalibrate.Restart();
        }

        Assert.Equal([(250, 250), (500, 500), (750, 600), (1000, 600)], Fits);
        var last = recalibrate.All<FitProposed>()[^1].Fit;
        Assert.Equal((Given.Day(401), Given.Day(1000)), (last.Fit!.From, last.Fit.Through));
        Assert.Equal(last.Parameters.Model.LogLikelihood(Returns[400..1000]), last.Fit.LogLikelihood, 1e-9);
    }

    [Fact]
    public void A_refit_starts_from_the_last_fit_alone_until_a_quarter_of_the_window_is_new_or_one_is_refused()
    {
        var window = new SymbolWindow("SPX", 7, new RefitPolicy { Window = 1000 });
        bool IsWarmAfter(int returns, FitOutcome outcome)
        {
            for (var i = 0; i < returns; i++)
            {
                window.Add(Given.State(window.Last.Sequence + 1), now);
            }

            var request = window.Request();
            window.EndFit(request, outcome, now);
            return request.Options.FromPreviousOnly;
        }

        var accepted = FitOutcome.Accept(Given.Parameters);
        var refused = FitOutcome.Refuse(FitOutcome.Worse, "it is worse");
        Assert.False(IsWarmAfter(1000, accepted));
        Assert.True(IsWarmAfter(100, accepted));
        Assert.True(IsWarmAfter(100, accepted));
        Assert.False(IsWarmAfter(50, accepted));
        Assert.True(IsWarmAfter(10, refused));
        Assert.False(IsWarmAfter(10, accepted));
    }

    [Fact]
    public void A_suspect_return_is_fitted_only_once_it_stands_and_a_healed_pair_is_one_return()
    {
        var policy = new RefitPolicy { Window = 3 };
        var window = new SymbolWindow("SPX", 7, policy);
        double[] Add(RegimeState state)
        {
            window.Add(StateReturn.TryDecode(state.Encode())!, now);
            window = Binary.Decode(Binary.Encode(window.Write), reader => SymbolWindow.Read(reader, "SPX", policy));
            return [.. window.Returns.Select(one => one.Return)];
        }

        Add(Given.State(1, value: 0.01));
        Add(Given.State(2, value: 0.02) with { Range = 0.03 });
        Assert.Equal([0.01, 0.02], Add(Given.State(3, value: -2) with { Suspect = true }));
        Assert.Equal([0.01, 0.02, 0.125], Add(Given.State(4, value: 2.125) with { Healed = true }));
        Assert.Equal([null, 0.03, null], window.Returns.Select(one => one.Range));
        Assert.Equal([0.02, 0.125], Add(Given.State(5, value: -0.5) with { Suspect = true }));
        Assert.Equal([0.125, -0.5, 0.04], Add(Given.State(6, value: 0.04)));
    }

    [Fact]
    public void A_busy_symbol_has_one_fit_in_flight_and_takes_its_turn()
    {
        Send(1000, "BUSY");
        Send(250, "QUIET");
        Assert.Equal(2, jobs.Count);

        jobs.Dequeue()();
        Send(500, "BUSY");
        Work();

        Assert.Equal(["BUSY", "QUIET", "BUSY"], recalibrate.Outputs.Select(output => output.Key));
    }

    [Fact]
    public void Age_makes_a_fit_due_only_if_there_is_a_new_return()
    {
        Send(250);
        Work();
        Work(after: TimeSpan.FromDays(8));
        Assert.Single(Fits);

        Send(1);
        Work();

        Assert.Equal([250, 251], Fits.Select(fit => fit.Through));
    }

    [Theory]
    [InlineData(false, 300)]
    [InlineData(true, 301)]
    public void A_backfill_is_fitted_when_it_goes_quiet_or_turns_live(bool turnsLive, int expected)
    {
        Send(250, history: true);
        Work();
        Send(50, history: true);
        Work();
        Assert.Single(Fits);

        Send(turnsLive ? 1 : 0);
        Work(after: turnsLive ? TimeSpan.Zero : RefitTiming.Quiet);

        Assert.Equal([250, expected], Fits.Select(fit => fit.Through));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-17)]
    public void A_constant_series_is_declined_with_a_reason_and_counted(double noise)
    {
        for (var sequence = 1; sequence <= 250; sequence++)
        {
            var value = 0.001 + noise * (sequence % 3);
            recalibrate.Push(Topic.States, "PEG", Given.State(sequence, value: value, symbol: "PEG"));
        }

        Work();

        Assert.Contains("constant", Assert.Single(recalibrate.All<FitDeclined>()).Reason, StringComparison.Ordinal);
        Assert.Contains("""regime_fits_total{outcome="unfittable"} 1""", metrics.Scrape());
    }

    [Fact]
    public void A_pin_stops_the_fits_and_they_resume_an_interval_after_it_ends()
    {
        void Push(bool pin, int from) =>
            recalibrate.Push(
                Topic.Parameters,
                "SPX",
                Given.WiderParameters with
                {
                    Symbol = "SPX",
                    Epoch = 7,
                    Pinned = pin,
                    FromSequence = from,
                }
            );
        Push(pin: true, from: 1);
        Send(600);
        Push(pin: false, from: 601);
        Work();
        Send(249);
        Work();
        Assert.Empty(Fits);

        Send(1);
        Work();

        Assert.Equal([850], Fits.Select(fit => fit.Through));
    }

    [Fact]
    public void A_fit_that_a_reset_overtook_is_dropped()
    {
        Send(250);
        jobs.Dequeue()();

        recalibrate.Push(Topic.Parameters, "SPX", new EpochEnded(new StateId(7, 250)));
        Work();

        Assert.Empty(recalibrate.Outputs);
        Assert.Empty(recalibrate.Store.Symbols);
    }

    [Fact]
    public void A_fit_that_is_still_queued_when_its_partition_moves_away_is_skipped()
    {
        Send(250);
        Assert.Contains("regime_fits_pending 1", metrics.Scrape());

        recalibrate.Dispose();
        jobs.Dequeue()();

        Assert.Contains("regime_fits_pending 0", metrics.Scrape());
        Assert.Contains("regime_fit_duration_seconds_count 0", metrics.Scrape());
    }

    private void Send(int count, string symbol = "SPX", bool history = false)
    {
        for (var i = 0; i < count; i++)
        {
            var sequence = sent.GetValueOrDefault(symbol) + 1;
            sent[symbol] = sequence;
            var state = Given.State(sequence, value: Returns[sequence - 1], symbol: symbol);
            recalibrate.Push(Topic.States, symbol, state with { History = history });
        }
    }

    /// <summary>Announces the latest fit, as Filter would.</summary>
    private void Adopt()
    {
        if (recalibrate.All<FitProposed>() is [.., var latest])
        {
            recalibrate.Push(Topic.Parameters, "SPX", latest.Fit with { Symbol = "SPX", Epoch = 7 });
        }
    }

    /// <summary>Moves the clock on, and runs fits until none is due.</summary>
    private void Work(TimeSpan after = default)
    {
        now += after;
        recalibrate.Advance(now);
        while (jobs.TryDequeue(out var job))
        {
            job();
            recalibrate.Advance(now);
        }
    }
}
