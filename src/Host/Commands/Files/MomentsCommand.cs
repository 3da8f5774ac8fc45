using System.CommandLine;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands.Files;

internal sealed class MomentsCommand : MonitorCommand
{
    private readonly Option<string> parameters;
    private readonly PercentFlag percent;
    private readonly Option<bool> json;

    public MomentsCommand()
        : base(
            "moments",
            "Print a model's mean, variance, skewness and kurtosis, and whether they exist.",
            "moments --parameters parameters.json --percent"
        )
    {
        parameters = this.Flag<string>("--parameters", "The model.", "FILE", required: true);
        percent = new PercentFlag(this);
        json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var file = ParameterFile.Load(parsed.GetRequiredValue(parameters));
        var given = file.Fit.In(percent.Unit(parsed).Name).Parameters;
        var moments = MomentsDocument.Of(given.Model.Moments());
        if (parsed.GetValue(json))
        {
            JsonLines.Print([moments]);
            return;
        }

        MomentsTable.Print(given, moments);
        Console.WriteLine(Stability(moments));
    }

    private static string Stability(MomentsDocument moments)
    {
        var verdict = moments.Stable == true ? "Stable in mean square." : "Not shown to be stable in mean square.";
        if (moments.SpectralRadius is null or [])
        {
            return verdict;
        }

        var radii = moments.SpectralRadius.Select(radius => $"{radius:0.####}");
        return $"{verdict} Spectral radii by order: {string.Join(", ", radii)}.";
    }
}
