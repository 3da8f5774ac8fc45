using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Web.Board;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Draws each symbol's latest state and open bar, most at risk first, and the last few alerts.</summary>
internal sealed class SymbolTable(MarketBoard board)
{
    private const int AlertLines = 6;
    private const int FewestRows = 3;

    /// <summary>Room for the table's header, borders and caption, the status line, and the lines above them.</summary>
    private const int OtherLines = 11;

    /// <summary>Room for the header, borders and caption of the table of open bars.</summary>
    private const int SecondTableLines = 5;

    public static string Line(Alert alert) =>
        $"{Times.Short(alert.Time)}  {alert.Severity, -8}  {Printable(alert.Message)}";

    /// <summary>Text from a topic must not be able to drive the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Where(c => !char.IsControl(c)));

    /// <summary>The tables alone, with a row for every symbol.</summary>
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
        var states = ranked.Select(symbol => symbol.State).OfType<RegimeState>().ToList();
        var previews = ranked.Select(symbol => symbol.Preview).OfType<RegimeState>().ToList();
        if (previews.Count == 0)
        {
            return States(states, maxRows);
        }

        // Each table gets half of the rows, and any that the other does not need.
        var sharedRows = Math.Max(FewestRows, maxRows - SecondTableLines);
        var previewRows = Math.Min(previews.Count, Math.Max(sharedRows / 2, sharedRows - states.Count));
        var now = DateTime.UtcNow;
        var openBars = Fill(OpenBarTable.Empty(), previews, previewRows, preview => OpenBarTable.CellsOf(preview, now));
        return new Rows(States(states, sharedRows - previewRows), openBars);
    }

    private static IRenderable States(List<RegimeState> states, int maxRows)
    {
        if (states.Count == 0)
        {
            return new Text("No states yet.\n");
        }

        var table = Screen.Table("Symbol", "Regime", "P(high)", "Return", "VaR", "CTE", "Returns", "Time");
        return Fill(table, states, maxRows, CellsOf);
    }

    private static Table Fill(Table table, List<RegimeState> rows, int maxRows, Func<RegimeState, IRenderable[]> cells)
    {
        foreach (var row in rows.Take(maxRows))
        {
            table.AddRow(cells(row));
        }

        var hidden = rows.Count - maxRows;
        return hidden > 0 ? table.Caption($"and {hidden} more") : table;
    }

    private static IRenderable[] CellsOf(RegimeState state) =>
        [
            new Text(Printable(state.Symbol)),
            RegimeOf(state),
            new Text($"{state.High:0.0%}"),
            ReturnOf(state),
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

    private static Text ReturnOf(RegimeState state)
    {
        var figure = Percent.Format(state.JudgedReturn);
        return state switch
        {
            { Suspect: true } => new Text($"suspect {figure}", Color.Yellow),
            { Healed: true } => new Text($"healed {figure}"),
            _ => new Text(figure),
        };
    }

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
}
