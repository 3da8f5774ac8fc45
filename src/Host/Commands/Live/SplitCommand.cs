using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class SplitCommand : MonitorCommand
{
    private readonly Option<string> symbol;
    private readonly Option<double?> ratio;
    private readonly Option<DateTime?> at;
    private readonly KafkaFlags kafkaFlags;

    public SplitCommand()
        : base(
            "split",
            "Announce a split that the feed will not mark, so that it is not taken for a crash.",
            "split --brokers localhost:9092 --symbol AAPL --ratio 4 --at 2020-08-31"
        )
    {
        symbol = this.Flag<string>("--symbol", "The symbol that splits.", "NAME", required: true);
        ratio = this.Flag(
            "--ratio",
            "New shares for each old one: 4, or 0.1 for a reverse split. 1 withdraws an announcement.",
            ValueSyntax.Number(1 / TickExtras.LargestSplit, TickExtras.LargestSplit)
        );
        at = this.Flag(
            "--at",
            "From when the prices are those of new shares. Without an offset, it is in the symbol's zone.",
            ValueSyntax.Time
        );
        ratio.Required = true;
        at.Required = true;
        kafkaFlags = new KafkaFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var given = parsed.GetValue(symbol);
        SymbolFlag.Check(given);
        var name = given.Trim();

        using var cluster = await RunningCluster.ConnectAsync(kafkaFlags.Read(parsed), [.. TopicNames.Essential]);
        var filter = await RunningFilter.ReadAsync(cluster, stop);
        var time = Times.InUtc(parsed.GetValue(at)!.Value, filter.HoursOf(name).Clock);
        var split = new AnnouncedSplit(time, parsed.GetValue(ratio)!.Value);

        // A basket has its own copy of each member's prices.
        var requests = filter.BasketsWith([name]).ToDictionary(basket => basket, _ => Request(member: name));
        requests[name] = Request(member: null);

        var answers = await AnsweredRequests.SendAsync(cluster, requests, stop);
        foreach (var target in answers.Keys.Where(target => answers[target].Problem is null))
        {
            Console.WriteLine($"{target}: the split of {name} from {Times.Format(time)} is allowed for.");
        }

        var refused = answers.Where(answer => answer.Value.Problem is not null).ToList();
        if (refused is not [])
        {
            throw new InputException(string.Join(' ', refused.Select(one => $"{one.Key}: {one.Value.Problem}.")));
        }

        SplitAnnounced Request(string? member) => new(Random.Shared.NextInt64(), member, split);
    }
}
