using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class FilterCommand : MonitorCommand
{
    private readonly Option<string?> parameters;
    private readonly Option<double?> level;
    private readonly Option<double[]?> levels;
    private readonly Option<bool> upperTail;
    private readonly Option<int[]?> horizons;
    private readonly Option<string?> report;
    private readonly Option<bool> smooth;
    private readonly Option<bool> noHeal;
    private readonly FitFlags fitFlags;
    private readonly DataFlags dataFlags;

    public FilterCommand()
        : base(
            "filter",
            "Print the state lines that the stream would publish for a file.",
            "filter prices.csv --parameters parameters.json"
        )
    {
        parameters = this.Flag<string?>("--parameters", "The parameters to use. Default: fit the file first.", "FILE");
        level = this.Flag("--level", "The tail probability of VaR and CTE. Default: 0.01.", ValueSyntax.TailLevel);
        levels = this.ListFlag("--levels", "Further tail probabilities, such as 0.025.", ValueSyntax.TailLevel);
        upperTail = this.Flag<bool>("--upper-tail", "Also forecast the upper tail, for short positions.");
        horizons = this.ListFlag(
            "--horizons",
            "Also forecast the sum of so many returns, such as 10.",
            ValueSyntax.Horizon
        );
        report = this.Flag<string?>(
            "--report",
            "Also draw the regime history on one self-contained page.",
            "FILE.html"
        );
        smooth = this.Flag<bool>("--smooth", "Add each regime's probability in hindsight, given the whole file.");
        noHeal = this.Flag<bool>("--no-heal", "Keep a suspect return in the filter even if the next takes it back.");
        fitFlags = new FitFlags(this);
        dataFlags = new DataFlags(this);
        this.AcceptJsonFlag();
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var rules = RulesOf(parsed);
        var isSmoothed = parsed.GetValue(smooth);
        var reportPath = parsed.GetValue(report);

        var statesBySymbol = new List<IEnumerable<RegimeState>>();
        var histories = new List<RegimeHistory>();
        foreach (var filter in Filters(parsed))
        {
            var states = filter.States(rules, isSmoothed);

            // States are made as they are printed, unless the report needs them all in memory.
            if (reportPath is not null)
            {
                var history = new RegimeHistory([.. states], filter.Parameters, dataFlags.Unit(parsed).Factor);
                histories.Add(history);
                states = history.States;
            }

            statesBySymbol.Add(states);
        }

        if (isSmoothed)
        {
            Console.Error.WriteLine(
                "'smoothed' is hindsight: it uses later returns, "
                    + "so the stream never publishes it and no decision could have rested on it."
            );
        }

        if (reportPath is not null)
        {
            UserFile.WriteText(reportPath, RegimeReport.Of(histories));
        }

        JsonLines.Print(TimeOrder.Merge(statesBySymbol, state => state.Time));
    }

    private FilterRules RulesOf(ParseResult parsed) =>
        new()
        {
            Level = parsed.GetValue(level) ?? TailRisk.DefaultLevel,
            Levels = parsed.GetValue(levels) ?? [],
            UpperTail = parsed.GetValue(upperTail),
            Horizons = parsed.GetValue(horizons) ?? [],
            Heal = !parsed.GetValue(noHeal),
        };

    /// <summary>A filter for each dataset of the file.</summary>
    private IEnumerable<DatasetFilter> Filters(ParseResult parsed)
    {
        var options = fitFlags.Options(parsed);
        var path = parsed.GetValue(parameters);
        return path is null ? WithOwnFits(parsed, options) : WithParametersFrom(parsed, path);
    }

    private IEnumerable<DatasetFilter> WithOwnFits(ParseResult parsed, FitOptions options)
    {
        foreach (var data in dataFlags.ReadAll(parsed, options.IsJoint, fitted: null))
        {
            Console.Error.WriteLine(
                $"{data.Symbol}: no --parameters, so fitting on the whole file first. "
                    + "The parameters have then seen later returns."
            );
            var fitter = new DatasetFitter(data);
            var fit = fitter.Fit(options);
            Warnings.Print(data.Symbol, fit.Warnings);
            yield return new DatasetFilter(data, fitter.Document(fit, dataFlags.Unit(parsed)));
        }
    }

    private IEnumerable<DatasetFilter> WithParametersFrom(ParseResult parsed, string path)
    {
        var given = ParameterFile.Load(path).Fit.In(dataFlags.Unit(parsed).Name);
        if (fitFlags.FirstGiven(parsed) is { } flag)
        {
            throw new InputException($"--parameters already fixes the model. Leave out {flag}.");
        }

        var isJoint = given.Parameters.Model.SeriesCount > 1;
        foreach (var data in dataFlags.ReadAll(parsed, isJoint, given.Parameters.Basket))
        {
            var filter = new DatasetFilter(data, given);
            filter.CheckParameters(path, Warnings.Print);
            yield return filter;
        }
    }
}
