using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Host.Commands;

internal sealed class ResetCommand : MonitorCommand
{
    public ResetCommand()
        : base(
            "reset",
            "Start a symbol afresh in a new epoch, ready for a corrected backfill.",
            "reset --brokers localhost:9092 --symbol SPX"
        )
    {
        var symbol = this.Flag<string>("--symbol", "The symbol to reset.", "NAME", required: true);
        var remove = this.Flag<bool>("--remove", "Forget the symbol altogether, its pinned parameters too.");
        var kafka = new KafkaFlags(this);
        SetAction(
            async (parsed, stop) =>
            {
                await JournalRequest.SendAsync(
                    kafka.Read(parsed),
                    parsed.GetValue(symbol),
                    new ResetRequested(parsed.GetValue(remove)),
                    stop
                );
                Console.WriteLine(
                    $"The {(parsed.GetValue(remove) ? "removal" : "reset")} of {parsed.GetValue(symbol)} is in the journal."
                );
            }
        );
    }
}
