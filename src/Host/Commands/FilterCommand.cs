using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands;

internal sealed class FilterCommand : MonitorCommand
{
    private readonly Option<string?> parameters;
    private readonly Option<double?> level;
    private readonly Option<double[]?> levels;
    private readonly Option<bool> upperTail;
    private readonly Option<int[]?> horizons;
    private readonly Option<string?> report;
    private readonly Option<bool> smooth;
    private readonly FitFlags model;
    private readonly DataFlags reading;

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
        model = new FitFlags(this);
        reading = new DataFlags(this);
        this.AcceptJsonFlag();
        SetAction(Run);
    }

    private static FitDocument Suited(FitDocument given, string path, Dataset data)
    {
        if (given.Misfit(data.Bar, data.Basket) is { } misfit)
        {
            throw new InputException(
                $"{path}: {misfit.Detail}.{(misfit.Reason == RejectionReasons.WrongBasket ? " Choose the columns with --column, --factors and --factor." : "")}"
            );
        }

        if (
            given.Bar is { } fitted
            && Bar.Infer([.. data.Rows.Take(10_000).Select(row => row.Observation)]) is { } found
            && found != fitted
        )
        {
            Console.Error.WriteLine(
                $"warning: {data.Symbol}: the parameters were fitted on {fitted} returns, and these seem to be {found} apart."
            );
        }

        if (data.Basket is { Factors: not [] } && given.Parameters.Model.FactorCount == 0)
        {
            Console.Error.WriteLine(
                $"warning: {data.Symbol}: the parameters have no factors, so those of the file are not used."
            );
        }

        return given;
    }

    private static FitDocument FitFirst(Dataset data, FitOptions options, WorkingUnit unit)
    {
        Console.Error.WriteLine(
            $"{data.Symbol}: no --parameters, so fitting on the whole file first. The parameters have then seen later returns."
        );
        return FitDocument.Of(
            FitFlags.Warn(data, FitFlags.Try(data, options, chosen => ParameterSet.Fit(data.Observations, chosen))),
            data.Observations,
            data.Bar,
            unit.Name
        );
    }

    private static IEnumerable<RegimeState> WithHindsight(
        IEnumerable<RegimeState> states,
        Dataset data,
        FitDocument fit
    ) =>
        states.Zip(fit.Parameters.Smooth(data.Observations), (state, hindsight) =>
            hindsight is null
                ? state
                : state with
                {
                    Smoothed = hindsight.Probabilities,
                    SmoothedThrough = data.Observations[^1].Time,
                }
        );

    private void Run(ParseResult parsed)
    {
        var (unit, path, options) = (reading.Unit(parsed), parsed.GetValue(parameters), model.Options(parsed));
        var given = path is null ? null : ParameterFile.Load(path).Fit.In(unit.Name);
        if (given is not null && model.FirstGiven(parsed) is { } flag)
        {
            throw new InputException($"--parameters already fixes the model. Leave out {flag}.");
        }

        var rules = new FilterRules
        {
            Level = parsed.GetValue(level) ?? TailRisk.DefaultLevel,
            Levels = parsed.GetValue(levels) ?? [],
            UpperTail = parsed.GetValue(upperTail),
            Horizons = parsed.GetValue(horizons) ?? [],
        };
        var pages = new List<RegimeHistory>();
        var all = reading
            .Read(
                parsed,
                given is null ? options.IsJoint : given.Parameters.Model.SeriesCount > 1,
                given?.Parameters.Basket
            )
            .ConvertAll(data =>
            {
                var fit = given is null ? FitFirst(data, options, unit) : Suited(given, path!, data);
                var states = parsed.GetValue(smooth)
                    ? WithHindsight(data.States(fit, rules), data, fit)
                    : data.States(fit, rules);
                if (parsed.GetValue(report) is not null)
                {
                    pages.Add(new RegimeHistory([.. states], fit, unit.Factor));
                    return pages[^1].States;
                }

                return states;
            });
        if (parsed.GetValue(smooth))
        {
            Console.Error.WriteLine(
                "'smoothed' is hindsight: it uses later returns, so the stream never publishes it and no decision could have rested on it."
            );
        }

        if (parsed.GetValue(report) is { } page)
        {
            UserFile.WriteText(page, RegimeReport.Of(pages));
        }

        JsonLines.Print(TimeOrder.Merge(all, state => state.Time));
    }
}
