using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Host.Commands;

internal sealed class BacktestCommand : MonitorCommand
{
    private const string UsualModels = "latent,graded,blend,gjr";

    private static readonly string[] Known = [.. ModelFamilies.Names, .. ModelFamilies.BaselineNames];

    private readonly Option<string[]?> models;
    private readonly Option<DateOnly?> start;
    private readonly Option<int?> window;
    private readonly Option<int?> every;
    private readonly Option<double[]?> levels;
    private readonly Option<string?> report;
    private readonly Option<bool> json;
    private readonly FitFlags shape;
    private readonly DataFlags reading;

    public BacktestCommand()
        : base(
            "backtest",
            "Score models' forecasts out of sample, refitting as the stream would.",
            "backtest prices.csv --models blend,gjr --start 2007-01-01 --report backtest.html"
        )
    {
        models = this.Flag<string[]?>(
            "--models",
            $"Any of {string.Join(", ", Known)}, with commas. Default: {UsualModels}.",
            "LIST"
        );
        start = this.Flag(
            "--start",
            "The date of the first forecast, or as soon after it as a full window exists.",
            ValueSyntax.Date
        );
        window = this.Flag(
            "--window",
            "The returns that each fit sees. Default: 2500.",
            ValueSyntax.Integer(FitOptions.MinReturns)
        );
        every = this.Flag("--refit-every", "The returns between fits. Default: 250.", ValueSyntax.Integer(1));
        levels = this.ListFlag("--levels", "The tail probabilities. Default: 0.01,0.025.", ValueSyntax.TailLevel);
        report = this.Flag<string?>(
            "--report",
            "Also write one self-contained page with the verdict, tables and charts.",
            "FILE.html"
        );
        json = this.Flag<bool>("--json", "Print JSON instead of tables.");
        shape = new FitFlags(this, hasFamily: false);
        reading = new DataFlags(this);
        SetAction(Run);
    }

    /// <summary>The flags shape the families. A baseline is always the same, and a model that takes no factors sees the portfolio alone.</summary>
    private static FitOptions OptionsOf(string name, FitOptions flags, Dataset data)
    {
        var abilities = ModelFamilies.Named(name).Abilities;
        var options = (ModelFamilies.Names.Contains(name) ? flags : new FitOptions { Profile = flags.Profile }) with
        {
            Family = name,
        };
        return FitFlags.Try(data, options, chosen =>
            (chosen with { Basket = abilities.TakesFactors || chosen.IsJoint ? chosen.Basket : null }).Complete()
        );
    }

    private static void PrintRefusal(RefusedFit fit) =>
        Console.Error.WriteLine($"{fit.Family} keeps its parameters at {Times.Short(fit.Through)}: {fit.Reason}.");

    private void Run(ParseResult parsed)
    {
        string[] names =
        [
            .. (parsed.GetValue(models) is [_, ..] given ? given : [UsualModels])
                .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
                .Distinct(),
        ];
        if (names.Except(Known).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"--models has '{unknown}', which is not one of {string.Join(", ", Known)}.");
        }

        var (flags, page) = (shape.Options(parsed), parsed.GetValue(report));
        var data = reading.ReadOne(parsed, names.Any(name => new FitOptions { Family = name }.IsJoint));
        var options = Array.ConvertAll(names, name => OptionsOf(name, flags, data));
        var scored = parsed.GetValue(levels) is [_, ..] listed ? listed : [0.01, 0.025];
        var walk = Plan(parsed, data, page is null ? scored : [.. scored.Union(BacktestReport.CalibrationLevels)]);

        var tracks = ProgressBar.Run("Fits", walk.Fits * names.Length, advance =>
            walk.Run(options, advance, PrintRefusal)
        );
        var scores = tracks[0].Returns is []
            ? throw new InputException($"{data.Symbol} has no return after the start that every model can use.")
            : Scorecard.Of(tracks, scored);
        var result = new BacktestResult(walk, tracks, scores);
        if (parsed.GetValue(json))
        {
            JsonLines.PrintValues([
                new
                {
                    scores.Models,
                    scores.Comparisons,
                    data.Symbol,
                    result.From,
                    result.Through,
                    walk.Window,
                    RefitEvery = walk.Every,
                    Verdict = Verdict.Of(scores),
                },
            ]);
        }
        else
        {
            Console.WriteLine(result.Summary);
            Array.ForEach(BacktestTables.Of(scores), Screen.Print);
            Array.ForEach(Verdict.Of(scores), Console.WriteLine);
        }

        if (page is not null)
        {
            UserFile.WriteText(page, BacktestReport.Of(result));
        }
    }

    private WalkForward Plan(ParseResult parsed, Dataset data, double[] tails)
    {
        var (all, size, from) = (data.Observations, parsed.GetValue(window) ?? 2500, parsed.GetValue(start));
        if (all.Length <= size)
        {
            throw new InputException(
                $"{data.Symbol} has {all.Length} returns, and a window of {size} leaves none to forecast. Pass a smaller --window."
            );
        }

        var first = Array.FindIndex(all, size, row =>
            !(DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(row.Time, data.Zone ?? TimeZoneInfo.Utc)) < from)
        );
        if (first == size && from < DateOnly.FromDateTime(all[size - 1].Time))
        {
            Console.Error.WriteLine(
                $"warning: the first full window ends at {Times.Short(all[size - 1].Time)}, after --start. A smaller --window begins sooner."
            );
        }

        return first < 0
            ? throw new InputException(
                $"--start is after the last return of {data.Symbol}, which is of {all[^1].Time:yyyy-MM-dd}."
            )
            : new(data, first, size, Math.Min(all.Length, parsed.GetValue(every) ?? 250), tails)
            {
                ToPercent = 100 / reading.Unit(parsed).Factor,
            };
    }
}
