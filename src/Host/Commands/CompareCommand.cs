using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Host.Commands;

internal sealed class CompareCommand : MonitorCommand
{
    public CompareCommand()
        : base(
            "compare",
            "Fit a family's nested models and test them against each other.",
            "compare prices.csv --percent --bootstrap 199"
        )
    {
        var model = new FitFlags(this);
        var bootstrap = new BootstrapFlags(this, "each test's p-value");
        var json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        var reading = new DataFlags(this);
        SetAction(parsed =>
        {
            var options = model.Options(parsed);
            var data = reading.ReadOne(parsed, options.IsJoint);
            var comparison = FitFlags.Try(data, options, chosen => Comparison.Of(data.Observations, chosen));
            comparison = bootstrap.Run(parsed, comparison.Tests.Count, draws =>
                comparison.With(draws, data.Observations)
            ) ?? comparison;
            foreach (
                var (name, warning) in comparison.Candidates.SelectMany(candidate =>
                    candidate.Fit.Warnings.Select(warning => (candidate.Name, warning))
                )
            )
            {
                Console.Error.WriteLine($"warning: {name}: {warning}.");
            }

            if (parsed.GetValue(json))
            {
                JsonLines.PrintValues([
                    new
                    {
                        data.Symbol,
                        Unit = reading.Unit(parsed).Name,
                        Models = comparison.Candidates.Select(Describe),
                        Tests = comparison.Tests.Select(Describe),
                    },
                ]);
            }
            else
            {
                Console.WriteLine(
                    $"{data.Symbol}: {options.Family} models on {comparison.Candidates[0].Fit.Observations} returns in {reading.Unit(parsed).Name}"
                );
                new ComparisonTable(comparison).Print();
            }
        });
    }

    private static object Describe(Candidate candidate) =>
        new
        {
            candidate.Name,
            candidate.Fit.Options.Regimes,
            candidate.Fit.Options.Errors,
            candidate.Fit.Options.Endogeneity,
            candidate.Fit.Observations,
            candidate.Fit.FreeParameters,
            candidate.Fit.LogLikelihood,
            candidate.Fit.Aic,
            candidate.Fit.Bic,
            candidate.Fit.Converged,
            LjungBox = candidate.LjungBox.Select(test => new
            {
                Lags = test.Key,
                test.Value.Statistic,
                test.Value.PValue,
            }),
            Parameters = candidate.Fit.Parameters.ToJson(),
        };

    private static object Describe(NestedTest test) =>
        new
        {
            Restricted = test.Restricted.Name,
            Unrestricted = test.Unrestricted.Name,
            LikelihoodRatio = test.LikelihoodRatio.Statistic,
            test.LikelihoodRatio.DegreesOfFreedom,
            test.LikelihoodRatio.PValue,
            test.BootstrapPValue,
            test.BootstrapSamples,
            test.Wald,
        };
}
