using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Web.Board;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Each symbol's latest state, most at risk first, and the last few alerts.</summary>
internal sealed class SymbolTable(MarketBoard board)
{
    private const int AlertLines = 6;

    public static string Line(Alert alert) =>
        $"{Times.Short(alert.Time)}  {alert.Severity, -8}  {Printable(alert.Message)}";

    public IRenderable Plain() => Symbols(int.MaxValue);

    public IRenderable Render(string status, int height) =>
        new Rows([
            Symbols(Math.Max(3, height - AlertLines - 7)),
            .. board
                .Alerts(_ => true, AlertLines)
                .AsEnumerable()
                .Reverse()
                .Select(alert => new Text(
                    Line(alert),
                    alert.Severity switch
                    {
                        "critical" => Color.Red,
                        "warning" => Color.Yellow,
                        _ => Color.Default,
                    }
                )),
            new Text(status, new Style(decoration: Decoration.Dim)),
        ]);

    private static string Printable(string text) => string.Concat(text.Where(c => !char.IsControl(c)));

    private IRenderable Symbols(int maxRows)
    {
        var latest = board.Ranked();
        if (latest.Count == 0)
        {
            return new Text("No states yet.\n");
        }

        var table = Screen.Table("Symbol", "Regime", "P(high)", "Return", "VaR", "CTE", "Returns", "Time");
        foreach (var state in latest.Take(maxRows).Select(symbol => symbol.State))
        {
            table.AddRow(
                new Text(Printable(state.Symbol)),
                state.High switch
                {
                    null => new Text("warming", Color.Grey),
                    >= 0.5 => new Text("VOLATILE", Color.Red),
                    _ => new Text("calm", Color.Green),
                },
                new Text($"{state.High:0.0%}"),
                new Text(Percent.Format(state.Return)),
                new Text(state.Next is null ? "" : Percent.Format(state.Next.ValueAtRisk)),
                new Text(state.Next is null ? "" : Percent.Format(state.Next.Cte)),
                new Text($"{state.Sequence}"),
                new Text(state.Time.Date == DateTime.UtcNow.Date ? $"{state.Time:HH:mm:ss}" : Times.Short(state.Time))
            );
        }

        return latest.Count > maxRows ? table.Caption($"and {latest.Count - maxRows} more") : table;
    }
}
