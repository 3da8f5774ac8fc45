using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Latent;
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
        var (window, sequence) = (new SymbolWindow("SPX", 7, new RefitPolicy { Window = 1000 }), 0);
        bool IsWarmAfter(int returns, FitDocument? accepted)
        {
            Enumerable.Range(0, returns).ToList().ForEach(_ => window.Add(Given.State(++sequence), now));
            var request = window.Request();
            window.EndFit(request, new FitOutcome("", accepted, null), now);
            return request.Options.FromPreviousOnly;
        }

        var fit = Given.Parameters;
        Assert.Equal(
            [false, true, true, false, true, false],
            (bool[])
                [
                    IsWarmAfter(1000, fit),
                    IsWarmAfter(100, fit),
                    IsWarmAfter(100, fit),
                    IsWarmAfter(50, fit),
                    IsWarmAfter(10, null),
                    IsWarmAfter(10, fit),
                ]
        );
    }

    [Theory]
    [InlineData(Errors.Normal, Endogeneity.Constant)]
    [InlineData(Errors.T, Endogeneity.None)]
    public void Settings_that_ask_for_a_simpler_model_get_it_though_it_fits_worse(
        Errors errors,
        Endogeneity endogeneity
    )
    {
        Observation[] window = [.. Returns.Select((value, day) => new Observation(Given.Day(day), value))];
        var inForce = ParameterSet.Fit(window, new FitOptions());

        var outcome = Refit.Run(
            new FitRequest(
                window,
                null,
                default,
                new FitOptions { Errors = errors, Endogeneity = endogeneity },
                inForce.Parameters
            )
        );

        Assert.True(outcome.Fit!.Fit!.LogLikelihood < inForce.LogLikelihood);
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
        Enumerable
            .Range(1, 250)
            .ToList()
            .ForEach(i =>
                recalibrate.Push(Topic.States, "PEG", Given.State(i, value: 0.001 + noise * (i % 3), symbol: "PEG"))
            );
        Work();

        Assert.Contains("constant", Assert.Single(recalibrate.All<FitDeclined>()).Reason, StringComparison.Ordinal);
        Assert.Contains("""regime_fits_total{outcome="unfittable"} 1""", metrics.Scrape());
    }

    [Fact]
    public void A_candidate_must_be_finite_distinct_and_no_worse_than_the_parameters_in_force()
    {
        var request = new FitRequest(
            [.. Returns.Select((value, day) => new Observation(Given.Day(day), value))],
            null,
            default,
            new FitOptions(),
            Given.Parameters.Parameters
        );
        var good = ModelFamilies.Fit(Returns);
        string Verdict(RegimeModel model) =>
            Refit.Judge(good with { Model = model, LogLikelihood = model.LogLikelihood(Returns) }, request).Code;

        Assert.Equal("accepted", Verdict(good.Model));
        Assert.Equal("worse", Verdict(Given.WiderParameters.Parameters.Model));
        Assert.Equal("indistinct", Verdict(new LatentModel(Given.Model.Low, Given.Model.Low, 0.9, 0)));
        Assert.Equal("not-finite", Refit.Judge(good with { LogLikelihood = double.NaN }, request).Code);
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

    private void Send(int count, string symbol = "SPX", bool history = false)
    {
        for (var i = 0; i < count; i++)
        {
            var sequence = sent[symbol] = sent.GetValueOrDefault(symbol) + 1;
            recalibrate.Push(
                Topic.States,
                symbol,
                Given.State(sequence, value: Returns[sequence - 1], symbol: symbol) with
                {
                    History = history,
                }
            );
        }
    }

    private void Adopt() =>
        recalibrate
            .All<FitProposed>()
            .TakeLast(1)
            .ToList()
            .ForEach(fit => recalibrate.Push(Topic.Parameters, "SPX", fit.Fit with { Symbol = "SPX", Epoch = 7 }));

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
