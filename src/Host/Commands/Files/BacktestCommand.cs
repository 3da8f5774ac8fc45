using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class BacktestCommand : MonitorCommand
{
    private const string DefaultModels = "latent,graded,blend,gjr";
    private const int DefaultWindow = 2500;
    private const int DefaultRefitEvery = 250;

    private static readonly double[] DefaultLevels = [0.01, 0.025];
    private static readonly string[] KnownModels = [.. ModelFamilies.Names, .. ModelFamilies.BaselineNames];

    private readonly Option<string[]?> models;
    private readonly Option<DateOnly?> start;
    private readonly Option<int?> window;
    private readonly Option<int?> refitEvery;
    private readonly Option<double[]?> levels;
    private readonly Option<string?> report;
    private readonly Option<bool> json;
    private readonly FitFlags fitFlags;
    private readonly DataFlags dataFlags;

    public BacktestCommand()
        : base(
            "backtest",
            "Score models' forecasts out of sample on one series or a book, refitting as the stream would.",
            "backtest prices.csv --models realized,gjr-range --start 2007-01-01 --report backtest.html"
        )
    {
        models = this.Flag<string[]?>(
            "--models",
            $"Any of {string.Join(", ", KnownModels)}, with commas. Default: {DefaultModels}.",
            "LIST"
        );
        start = this.Flag(
            "--start",
            "The date of the first forecast, or as soon after it as a full window exists.",
            ValueSyntax.Date
        );
        window = this.Flag(
            "--window",
            $"The returns that each fit sees. Default: {DefaultWindow}.",
            ValueSyntax.Integer(FitOptions.MinReturns)
        );
        refitEvery = this.Flag(
            "--refit-every",
            $"The returns between fits. Default: {DefaultRefitEvery}.",
            ValueSyntax.Integer(1)
        );
        levels = this.ListFlag(
            "--levels",
            $"The tail probabilities. Default: {string.Join(',', DefaultLevels)}.",
            ValueSyntax.TailLevel
        );
        report = this.Flag<string?>(
            "--report",
            "Also write one self-contained page with the verdict, tables and charts.",
            "FILE.html"
        );
        json = this.Flag<bool>("--json", "Print JSON instead of tables.");
        fitFlags = new FitFlags(this, hasFamily: false);
        dataFlags = new DataFlags(this, takesSeveralFiles: true);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var request = RequestOf(parsed);
        var hasJointModel = request.Models.Any(name => new FitOptions { Family = name }.IsJoint);
        var series = dataFlags.ReadBook(parsed, hasJointModel);
        if (series is [var only])
        {
            RunOne(parsed, request, only);
        }
        else
        {
            RunBook(parsed, request with { IsForReport = false }, series);
        }
    }

    private void RunOne(ParseResult parsed, BacktestRequest request, Dataset data)
    {
        var backtest = Backtest.Plan(data, dataFlags.Unit(parsed), request, Warnings.Print);
        var result = ProgressBar.Run("Fits", backtest.Fits, advance => backtest.Run(advance, PrintRefusal));

        new BacktestOutput(parsed.GetValue(json)).Print(result.Brief);
        if (parsed.GetValue(report) is { } path)
        {
            UserFile.WriteText(path, BacktestReport.Of(result));
        }
    }

    private void RunBook(ParseResult parsed, BacktestRequest request, List<Dataset> series)
    {
        var book = new BookBacktest(Warnings.Print);
        foreach (var data in series)
        {
            book.Add(data, dataFlags.Unit(parsed), request);
        }

        var result = ProgressBar.Run("Fits", book.Fits, advance => book.Run(advance, PrintRefusal));

        new BacktestOutput(parsed.GetValue(json)).Print(result);
        if (parsed.GetValue(report) is { } path)
        {
            UserFile.WriteText(path, BacktestReport.Of(result));
        }
    }

    private BacktestRequest RequestOf(ParseResult parsed) =>
        new()
        {
            Models = ModelNames(parsed),
            Options = fitFlags.Options(parsed),
            Start = parsed.GetValue(start),
            Window = parsed.GetValue(window) ?? DefaultWindow,
            RefitEvery = parsed.GetValue(refitEvery) ?? DefaultRefitEvery,
            Levels = parsed.GetValue(levels) is [_, ..] given ? given : DefaultLevels,
            IsForReport = parsed.GetValue(report) is not null,
        };

    private string[] ModelNames(ParseResult parsed)
    {
        var lists = parsed.GetValue(models) is [_, ..] given ? given : [DefaultModels];
        string[] names = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Distinct()];
        if (names.Except(KnownModels).FirstOrDefault() is { } unknown)
        {
            var known = string.Join(", ", KnownModels);
            throw new InputException($"--models has '{unknown}', which is not one of {known}.");
        }

        return names;
    }

    private static void PrintRefusal(RefusedFit fit) => Console.Error.WriteLine(Describe(fit));

    private static void PrintRefusal(string symbol, RefusedFit fit) =>
        Console.Error.WriteLine($"{symbol}: {Describe(fit)}");

    private static string Describe(RefusedFit fit) =>
        $"{fit.Family} keeps its parameters at {Times.Short(fit.Through)}: {fit.Reason}.";
}
