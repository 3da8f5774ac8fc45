using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Backfills;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Commands.Files;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Backfills;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class BackfillCommand : MonitorCommand
{
    private readonly Argument<string[]> names;
    private readonly Option<bool> noWait;
    private readonly KafkaFlags kafkaFlags;
    private readonly FileFlags fileFlags;

    public BackfillCommand()
        : base(
            "backfill",
            "Give each symbol of the files a new history, while its feed runs.",
            "backfill prices/ --brokers localhost:9092"
        )
    {
        names = this.FileArguments(FileFlags.FilesHelp);
        noWait = this.Flag<bool>("--no-wait", "End once the histories are published, without waiting for their fits.");
        kafkaFlags = new KafkaFlags(this);
        fileFlags = new FileFlags(this, makesBars: false);
        SetAction(RunAsync);
    }

    /// <summary>Every file is read before anything is sent, so that a bad one changes nothing.</summary>
    private static BackfillFiles ReadAll(List<string> paths, ReadOptions options)
    {
        var files = new BackfillFiles();
        foreach (var path in paths)
        {
            new UserSeriesFile(path).Read(options).ForEach(series => files.Add(path, series));
        }

        return files;
    }

    private static BackfillTarget TargetOfSymbol(string symbol, BackfillFiles files, FilterRules rules)
    {
        if (rules.Basket is not null)
        {
            throw new InputException($"{symbol} is a basket, whose returns come from its members. Backfill those.");
        }

        if (files.Through(symbol) > DateTime.UtcNow)
        {
            Warnings.Print($"{symbol}: the rows whose time is still to come are left out. Is --time-zone right?");
        }

        return Target(symbol, rules, live => NewHistory.OfSymbol(files.TicksOf(symbol), live, rules, DateTime.UtcNow));
    }

    private static BackfillTarget TargetOfBasket(string name, BackfillFiles files, FilterRules rules) =>
        Target(name, rules, live => NewHistory.OfBasket(files.TicksOf, live, rules, DateTime.UtcNow));

    private static BackfillTarget Target(string name, FilterRules rules, Func<Observation[], NewHistory> build)
    {
        return new BackfillTarget(name, rules, BuildAndWarn);

        NewHistory BuildAndWarn(Observation[] live)
        {
            var history = build(live);
            Warnings.Print(name, HistoryWarnings.Of(history, rules, DateTime.UtcNow));
            return history;
        }
    }

    private static List<BackfillResult> Send(Backfiller backfiller, List<BackfillTarget> targets, Action advance)
    {
        var results = new List<BackfillResult>();
        foreach (var result in backfiller.Run(targets))
        {
            results.Add(result);
            advance();
        }

        return results;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = kafkaFlags.Read(parsed);
        var paths = FileList.Expand(parsed.GetRequiredValue(names));
        using var cluster = await RunningCluster.ConnectAsync(settings, [.. TopicNames.Essential]);
        var filter = await RunningFilter.ReadAsync(cluster, stop);

        // A read cannot be cancelled, and a pipe may never end, so Ctrl-C ends the wait instead.
        var options = fileFlags.Options(parsed) with { HoursOfSymbol = filter.HoursOf };
        var files = await Task.Run(() => ReadAll(paths, options), stop).WaitAsync(stop);

        List<BackfillTarget> targets =
        [
            .. files.Symbols.Select(symbol => TargetOfSymbol(symbol, files, filter.RulesOf(symbol))),
            .. filter.BasketsWith(files.Symbols).Select(name => TargetOfBasket(name, files, filter.RulesOf(name))),
        ];
        using var backfiller = new Backfiller(cluster, Console.Error, stop) { WaitsForFits = !parsed.GetValue(noWait) };
        var results = ProgressBar.Run("Backfilling", targets.Count, advance => Send(backfiller, targets, advance));

        BackfillLines.Print(results);
        var unchanged = results.Count(result => result.Returns is null);
        if (unchanged > 0)
        {
            throw new InputException($"{unchanged} of {Plural.Of(results.Count, "symbol")} got no new history.");
        }
    }
}
