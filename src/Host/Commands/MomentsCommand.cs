using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands;

internal sealed class MomentsCommand : MonitorCommand
{
    public MomentsCommand()
        : base(
            "moments",
            "Print a model's mean, variance, skewness and kurtosis, and whether they exist.",
            "moments --parameters parameters.json --percent"
        )
    {
        var parameters = this.Flag<string>("--parameters", "The model.", "FILE", required: true);
        var percent = WorkingUnit.Flag(this);
        var json = this.Flag<bool>("--json", "Print JSON instead of a table.");
        SetAction(parsed =>
        {
            var set = ParameterFile
                .Load(parsed.GetRequiredValue(parameters))
                .Fit.In(new WorkingUnit(parsed.GetValue(percent)).Name)
                .Parameters;
            var moments = MomentsDocument.Of(set.Model.Moments());
            if (parsed.GetValue(json))
            {
                JsonLines.Print([moments]);
                return;
            }

            MomentsTable.Print(set, moments);
            Console.WriteLine(
                $"{(moments.Stable == true ? "Stable" : "Not shown to be stable")} in mean square."
                    + (
                        moments.SpectralRadius is [_, ..] radii
                            ? $" Spectral radii by order: {string.Join(", ", radii.Select(radius => $"{radius:0.####}"))}."
                            : ""
                    )
            );
        });
    }
}
