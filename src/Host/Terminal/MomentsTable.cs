using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Terminal;

/// <summary>A model's moments for people, beside a sample's if there is one.</summary>
internal static class MomentsTable
{
    public static void Print(ParameterSet parameters, MomentsDocument model, MomentsDocument? sample = null)
    {
        var table = Screen.Table("Moments", "Mean", "Variance", "Skewness", "Kurtosis");
        for (var i = 0; i < model.Mean.Length; i++)
        {
            var series = model.Mean.Length == 1 ? "" : $"{parameters.Basket?.Members[i] ?? $"series {i}"}, ";
            foreach (
                var (source, moments) in new[] { ("model", model), ("sample", sample) }.Where(entry =>
                    entry.Item2 is not null
                )
            )
            {
                table.AddText([
                    series + source,
                    .. new[] { moments!.Mean, moments.Variance, moments.Skewness, moments.Kurtosis }.Select(moment =>
                        moment[i]?.ToString("G5", null) ?? "none"
                    ),
                ]);
            }
        }

        Screen.Output.Write(table);
        foreach (var note in model.Notes ?? [])
        {
            Console.WriteLine($"Note: {note}.");
        }
    }
}
