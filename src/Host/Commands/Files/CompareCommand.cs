using System.CommandLine;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class CompareCommand : MonitorCommand
{
    private readonly FitFlags fitFlags;
    private readonly BootstrapFlags bootstrapFlags;
    private readonly Option<bool> json;
    private readonly DataFlags dataFlags;

    public CompareCommand()
        : base(
            "compare",
            "Fit a family's nested models and test them against each other.",
            "compare prices.csv --percent --bootstrap 199"
        )
    {
        fitFlags = new FitFlags(this);
        bootstrapFlags = new BootstrapFlags(this, "each test's p-value");
        json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        dataFlags = new DataFlags(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var options = fitFlags.Options(parsed);
        var unit = dataFlags.Unit(parsed);
        var data = dataFlags.ReadOne(parsed, options.IsJoint);

        var comparison = WithBootstrapIfAsked(parsed, new DatasetFitter(data).Compare(options), data);
        foreach (var candidate in comparison.Candidates)
        {
            Warnings.Print(candidate.Name, candidate.Fit.Warnings);
        }

        WarnOfCautions(comparison);
        if (parsed.GetValue(json))
        {
            ComparisonJson.Print(comparison, data.Symbol, unit.Name);
            return;
        }

        var returns = Plural.Of(comparison.Candidates[0].Fit.Observations, "return");
        Console.WriteLine($"{data.Symbol}: {options.Family} models on {returns} in {unit.Name}");
        new ComparisonTable(comparison).Print();
    }

    private static void WarnOfCautions(Comparison comparison)
    {
        foreach (var test in comparison.Tests.Where(test => test.Caution is not null))
        {
            var advice = test.BootstrapPValue is null ? "Pass --bootstrap 199" : "Go by the bootstrap's";
            Warnings.Print(
                $"the chi-squared p-values of '{test.Unrestricted.Name}' against '{test.Restricted.Name}' "
                    + $"cannot be trusted, and may be too small: {test.Caution}. {advice}."
            );
        }
    }

    private Comparison WithBootstrapIfAsked(ParseResult parsed, Comparison plain, Dataset data)
    {
        return bootstrapFlags.RunIfAsked(parsed, runs: plain.Tests.Count, AddPValues) ?? plain;

        Comparison AddPValues(Bootstrap bootstrap) => plain.With(bootstrap, data.Observations);
    }
}
