using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Web.Board;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Draws each symbol's latest state, most at risk first, and the last few alerts.</summary>
internal sealed class SymbolTable(MarketBoard board)
{
    private const int AlertLines = 6;
    private const int FewestRows = 3;

    /// <summary>Room for the table's header, borders and caption, the status line, and the lines above them.</summary>
    private const int OtherLines = 11;

    public static string Line(Alert alert) =>
        $"{Times.Short(alert.Time)}  {alert.Severity, -8}  {Printable(alert.Message)}";

    /// <summary>The table alone, with a row for every symbol.</summary>
    public IRenderable AllSymbols() => Symbols(maxRows: int.MaxValue);

    /// <summary>As many symbols as fit on a screen of this height, then the latest alerts, then the status.</summary>
    public IRenderable FullScreen(string status, int height)
    {
        var symbols = Symbols(maxRows: Math.Max(FewestRows, height - AlertLines - OtherLines));
        var newestFirst = board.Alerts(_ => true, AlertLines);
        var alerts = Enumerable.Reverse(newestFirst).Select(alert => new Text(Line(alert), ColorOf(alert)));
        var statusLine = new Text(status, new Style(decoration: Decoration.Dim));
        return new Rows([symbols, .. alerts, statusLine]);
    }

    private IRenderable Symbols(int maxRows)
    {
        var ranked = board.Ranked();
        if (ranked.Count == 0)
        {
            return new Text("No states yet.\n");
        }

        var table = Screen.Table("Symbol", "Regime", "P(high)", "Return", "VaR", "CTE", "Returns", "Time");
        foreach (var symbol in ranked.Take(maxRows))
        {
            table.AddRow(CellsOf(symbol.State));
        }

        var hidden = ranked.Count - maxRows;
        return hidden > 0 ? table.Caption($"and {hidden} more") : table;
    }

    private static IRenderable[] CellsOf(RegimeState state) =>
        [
            new Text(Printable(state.Symbol)),
            RegimeOf(state),
            new Text($"{state.High:0.0%}"),
            new Text(Percent.Format(state.Return)),
            new Text(state.Next is null ? "" : Percent.Format(state.Next.ValueAtRisk)),
            new Text(state.Next is null ? "" : Percent.Format(state.Next.Cte)),
            new Text($"{state.Sequence}"),
            new Text(TimeOf(state)),
        ];

    private static Text RegimeOf(RegimeState state) =>
        state.High switch
        {
            null => new Text("warming", Color.Grey),
            >= HighVolatility.ShownFrom => new Text("VOLATILE", Color.Red),
            _ => new Text("calm", Color.Green),
        };

    private static string TimeOf(RegimeState state)
    {
        var isToday = state.Time.Date == DateTime.UtcNow.Date;
        return isToday ? $"{state.Time:HH:mm:ss}" : Times.Short(state.Time);
    }

    private static Color ColorOf(Alert alert) =>
        alert.Severity switch
        {
            "critical" => Color.Red,
            "warning" => Color.Yellow,
            _ => Color.Default,
        };

    /// <summary>Text from a topic must not be able to drive the terminal.</summary>
    private static string Printable(string text) => string.Concat(text.Where(c => !char.IsControl(c)));
}
