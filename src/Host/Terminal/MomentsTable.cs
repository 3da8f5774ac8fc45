using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints a model's moments for people, beside a sample's if there is one.</summary>
internal static class MomentsTable
{
    public static void Print(ParameterSet parameters, MomentsDocument model, MomentsDocument? sample = null)
    {
        var table = Screen.Table("Moments", "Mean", "Variance", "Skewness", "Kurtosis");
        var seriesCount = model.Mean.Length;
        for (var series = 0; series < seriesCount; series++)
        {
            var prefix = seriesCount == 1 ? "" : $"{NameOf(series, parameters.Basket)}, ";
            AddRow(table, prefix + "model", model, series);
            if (sample is not null)
            {
                AddRow(table, prefix + "sample", sample, series);
            }
        }

        Screen.Output.Write(table);
        foreach (var note in model.Notes ?? [])
        {
            Console.WriteLine($"Note: {note}.");
        }
    }

    private static string NameOf(int series, Basket? basket) => basket?.Members[series] ?? $"series {series}";

    private static void AddRow(Table table, string title, MomentsDocument moments, int series) =>
        table.AddText(
            title,
            Format(moments.Mean[series]),
            Format(moments.Variance[series]),
            Format(moments.Skewness[series]),
            Format(moments.Kurtosis[series])
        );

    private static string Format(double? moment) => moment is null ? "none" : $"{moment:G5}";
}
