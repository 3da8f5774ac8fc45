using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Feeds;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands;

internal sealed class SimulateCommand : MonitorCommand
{
    // The series ends on a fixed past day, so that a seed gives the same bytes and the stream accepts them.
    private static readonly DateTime End = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private const int MostDays = 100_000;

    private readonly Option<string?> parameters;
    private readonly Option<int?> count;
    private readonly Option<int?> seed;
    private readonly Option<string?> symbol;
    private readonly Option<bool> markov;
    private readonly Option<bool> percent;

    public SimulateCommand()
        : base(
            "simulate",
            "Draw tick lines from a model, with the true regime and latent factor.",
            "simulate --parameters parameters.json --count 5000 --seed 7"
        )
    {
        parameters = this.Flag<string?>(
            "--parameters",
            "The model to draw from. Default: one like a stock index.",
            "FILE"
        );
        count = this.Flag("--count", "The number of returns. Default: 2500.", ValueSyntax.Integer(1));
        seed = this.Flag("--seed", "The same seed gives the same series. Default: 1.", ValueSyntax.Integer(0));
        symbol = this.Flag<string?>("--symbol", "The ticks' symbol, or the stem of a basket's. Default: SIM.", "NAME");
        markov = this.Flag<bool>(
            "--markov",
            "Let the latent factor remember only its side of the threshold, as the likelihood assumes."
        );
        percent = WorkingUnit.Flag(this);
        this.AcceptJsonFlag();
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (model, profile, basket) = parsed.GetValue(parameters) is { } path
            ? ParameterFile.Load(path).Fit.Parameters
            : new(SimulatedMarket.StockIndex);
        if (profile is not null)
        {
            Console.Error.WriteLine("warning: the draws leave out the parameters' time-of-day profile.");
        }

        var name = parsed.GetValue(symbol) ?? "SIM";
        if (Symbols.Problem(name) is { } problem)
        {
            throw new InputException($"--symbol: {problem}.");
        }

        var (total, factor) = (parsed.GetValue(count) ?? 2500, new WorkingUnit(parsed.GetValue(percent)).Factor);
        var step = total <= MostDays ? TimeSpan.FromDays(1) : TimeSpan.FromSeconds(1);
        var members =
            model.SeriesCount == 1
                ? [name]
                : basket?.Members ?? [.. Enumerable.Range(1, model.SeriesCount).Select(number => $"{name}{number}")];
        string[] columns =
        [
            .. members,
            .. basket?.Factors ?? [.. Enumerable.Range(1, model.FactorCount).Select(number => $"FACTOR{number}")],
        ];
        JsonLines.PrintValues(
            model
                .Simulate(parsed.GetValue(seed) ?? 1, parsed.GetValue(markov))
                .Take(total)
                .SelectMany(
                    (draw, index) =>
                        (model.SeriesCount == 1 ? [draw.Value] : draw.Observation.Members)
                            .Concat(draw.Observation.Factors)
                            .Zip(columns, (value, column) => new
                                {
                                    Symbol = column,
                                    Time = End.AddTicks(-(total - index) * step.Ticks),
                                    Return = Math.Abs(value) <= Tick.MaxReturn
                                        ? factor * value
                                        : throw Explosive(index),
                                    draw.Regime,
                                    draw.Latent,
                                })
                )
        );
    }

    private static InputException Explosive(int index) =>
        new($"Return {index + 1} is larger than 1e6, so the model is not stable. See regime-monitor moments.");
}
