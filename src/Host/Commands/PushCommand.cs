using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Host.Commands;

internal sealed class PushCommand : MonitorCommand
{
    public PushCommand()
        : base(
            "push",
            "Put a file's parameters in force for a symbol.",
            "push parameters.json --brokers localhost:9092 --symbol SPX --pin"
        )
    {
        var file = this.FileArgument("JSON with a 'parameters' member, as fit --out writes.");
        var symbol = this.Flag<string?>("--symbol", "Default: the symbol that the file names.", "NAME");
        var pin = this.Flag<bool>("--pin", "Keep Recalibrate from replacing them, until the next push without it.");
        var kafka = new KafkaFlags(this);
        SetAction(
            async (parsed, stop) =>
            {
                var (fit, named) = ParameterFile.Load(parsed.GetRequiredValue(file));
                var target = parsed.GetValue(symbol) ?? named;
                var settings = kafka.Read(parsed);
                if (Misfit(fit, settings.Symbols.For(target ?? "").Filter) is { } misfit)
                {
                    throw new InputException($"{target}: {misfit}.");
                }

                await JournalRequest.SendAsync(settings, target, new ParametersPushed(fit, parsed.GetValue(pin)), stop);
                Console.WriteLine(
                    $"Version {fit.Version} is in the journal for {target}{(parsed.GetValue(pin) ? ", pinned" : "")}. It applies from the next return"
                        + (
                            fit.Parameters.Misfit(null) is not null
                                ? ", unless Filter has no such basket under that name."
                            : fit.Bar is { } bar ? $", unless the symbol has other bars than {bar}."
                            : "."
                        )
                );
            }
        );
    }

    /// <summary>Without the config file it cannot know of a basket, and leaves that check to Filter.</summary>
    private static string? Misfit(FitDocument fit, FilterRules rules) =>
        fit.Misfit(rules.Bar, rules.Basket) is { } misfit
        && (misfit.Reason == RejectionReasons.WrongBar || rules.Basket is not null)
            ? misfit.Detail
            : null;
}
