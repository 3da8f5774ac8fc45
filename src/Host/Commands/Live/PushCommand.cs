using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Host.Commands.Live;

internal sealed class PushCommand : MonitorCommand
{
    private readonly Argument<string> file;
    private readonly Option<string?> symbol;
    private readonly Option<bool> pin;
    private readonly KafkaFlags kafkaFlags;

    public PushCommand()
        : base(
            "push",
            "Put a file's parameters in force for a symbol.",
            "push parameters.json --brokers localhost:9092 --symbol SPX --pin"
        )
    {
        file = this.FileArgument("JSON with a 'parameters' member, as fit --out writes.");
        symbol = this.Flag<string?>("--symbol", "Default: the symbol that the file names.", "NAME");
        pin = this.Flag<bool>("--pin", "Keep Recalibrate from replacing them, until the next push without it.");
        kafkaFlags = new KafkaFlags(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var (fit, symbolOfFile) = ParameterFile.Load(parsed.GetRequiredValue(file));
        var target = parsed.GetValue(symbol) ?? symbolOfFile;
        var isPinned = parsed.GetValue(pin);
        var settings = kafkaFlags.Read(parsed);
        if (KnownMisfit(fit, settings.Symbols.For(target ?? "").Filter) is { } misfit)
        {
            throw new InputException($"{target}: {misfit}.");
        }

        await JournalRequest.SendAsync(settings, target, new ParametersPushed(fit, isPinned), stop);

        var pinned = isPinned ? ", pinned" : "";
        Console.WriteLine($"Version {fit.Version} is in the journal for {target}{pinned}. {WhenItApplies(fit)}");
    }

    /// <summary>
    /// Why the parameters do not suit the symbol, as far as this command can tell. It may have been run without the
    /// config file that defines a basket, so where it knows of no basket it leaves that check to Filter.
    /// </summary>
    private static string? KnownMisfit(FitDocument fit, FilterRules rules)
    {
        if (fit.Misfit(rules.Bar, rules.Basket) is not { } misfit)
        {
            return null;
        }

        var isCertain = misfit.Reason == RejectionReasons.WrongBar || rules.Basket is not null;
        return isCertain ? misfit.Detail : null;
    }

    private static string WhenItApplies(FitDocument fit)
    {
        const string Applies = "It applies from the next return";

        var needsBasket = fit.Parameters.Misfit(basket: null) is not null;
        if (needsBasket)
        {
            return $"{Applies}, unless Filter has no such basket under that name.";
        }

        return fit.Bar is null ? $"{Applies}." : $"{Applies}, unless the symbol has other bars than {fit.Bar}.";
    }
}
