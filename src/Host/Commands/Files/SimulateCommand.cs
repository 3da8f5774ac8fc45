using System.CommandLine;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class SimulateCommand : MonitorCommand
{
    private const int DefaultCount = 2500;
    private const int DefaultSeed = 1;
    private const string DefaultSymbol = "SIM";

    private readonly Option<string?> parameterFile;
    private readonly Option<int?> count;
    private readonly Option<int?> seed;
    private readonly Option<string?> symbol;
    private readonly Option<bool> markov;
    private readonly PercentFlag percent;

    public SimulateCommand()
        : base(
            "simulate",
            "Draw tick lines from a model, with the true regime and latent factor.",
            "simulate --parameters parameters.json --count 5000 --seed 7"
        )
    {
        parameterFile = this.Flag<string?>(
            "--parameters",
            "The model to draw from. Default: one like a stock index.",
            "FILE"
        );
        count = this.Flag("--count", $"The number of returns. Default: {DefaultCount}.", ValueSyntax.Integer(1));
        seed = this.Flag(
            "--seed",
            $"The same seed gives the same series. Default: {DefaultSeed}.",
            ValueSyntax.Integer(0)
        );
        symbol = this.Flag<string?>(
            "--symbol",
            $"The ticks' symbol, or the stem of a basket's. Default: {DefaultSymbol}.",
            "NAME"
        );
        markov = this.Flag<bool>(
            "--markov",
            "Let the latent factor remember only its side of the threshold, as the likelihood assumes."
        );
        percent = new PercentFlag(this);
        this.AcceptJsonFlag();
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var path = parsed.GetValue(parameterFile);
        var parameters = path is null
            ? new ParameterSet(SimulatedMarket.StockIndex)
            : ParameterFile.Load(path).Fit.Parameters;
        if (parameters.Profile is not null)
        {
            Warnings.Print("the draws leave out the parameters' time-of-day profile.");
        }

        var name = parsed.GetValue(symbol) ?? DefaultSymbol;
        SymbolFlag.Check(name);

        var simulation = new TickSimulation(parameters, name)
        {
            Count = parsed.GetValue(count) ?? DefaultCount,
            Seed = parsed.GetValue(seed) ?? DefaultSeed,
            IsMarkov = parsed.GetValue(markov),
            UnitFactor = percent.Unit(parsed).Factor,
        };
        JsonLines.PrintValues(simulation.Ticks());
    }
}
