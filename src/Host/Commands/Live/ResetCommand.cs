using System.CommandLine;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class ResetCommand : MonitorCommand
{
    private readonly Option<string> symbol;
    private readonly Option<bool> remove;
    private readonly KafkaFlags kafkaFlags;

    public ResetCommand()
        : base(
            "reset",
            "Start a symbol afresh in a new epoch, with no history.",
            "reset --brokers localhost:9092 --symbol SPX"
        )
    {
        symbol = this.Flag<string>("--symbol", "The symbol to reset.", "NAME", required: true);
        remove = this.Flag<bool>("--remove", "Forget the symbol altogether, its pinned parameters too.");
        kafkaFlags = new KafkaFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var target = parsed.GetValue(symbol);
        var isRemoval = parsed.GetValue(remove);
        await JournalRequest.SendAsync(kafkaFlags.Read(parsed), target, new ResetRequested(isRemoval), stop);

        var request = isRemoval ? "removal" : "reset";
        Console.WriteLine($"The {request} of {target} is in the journal.");
    }
}
