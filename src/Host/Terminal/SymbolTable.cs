using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Each symbol's latest state, most at risk first, and the last few alerts.</summary>
internal sealed class SymbolTable
{
    private const int AlertLines = 6;

    private readonly Dictionary<string, RegimeState> latest = [];
    private readonly Dictionary<string, StateId> ended = [];
    private readonly RollingWindow<Alert> alerts = new(AlertLines);

    public IEnumerable<RegimeState> Latest => latest.Values.OrderByDescending(state => state.High ?? -1).ThenBy(state => state.Symbol, StringComparer.Ordinal);

    public static string Line(Alert alert) => $"{Short(alert.Time)}  {alert.Severity,-8}  {Printable(alert.Message)}";

    /// <summary>Returns the state or the alert, if it is news.</summary>
    public IMessage? Take(Received record)
    {
        if (record.Topic == Topic.Alerts && Alert.TryDecode(record.Value) is { } alert)
        {
            alerts.Add(alert);
            return alert;
        }

        if (record is { Ended.Last: var last, Key: { } symbol })
        {
            ended[symbol] = last;
            if (latest.GetValueOrDefault(symbol)?.Id.IsAfter(last) == false)
            {
                latest.Remove(symbol);
            }
        }

        // A fit's view of a return is newer than the state that was published for it.
        var isFit = record.Topic == Topic.Parameters;
        var state = isFit ? FitDocument.TryDecode(record.Value)?.State : RegimeState.TryDecode(record.Value);
        if (state is null || !state.Id.IsAfter(ended.GetValueOrDefault(state.Symbol))
            || (latest.TryGetValue(state.Symbol, out var shown) && (isFit ? shown.Id.IsAfter(state.Id) : !state.Id.IsAfter(shown.Id))))
        {
            return null;
        }

        latest[state.Symbol] = state;
        return isFit ? null : state;
    }

    public IRenderable Plain() => Symbols(int.MaxValue);

    public IRenderable Render(string status, int height) => new Rows(
    [
        Symbols(Math.Max(3, height - AlertLines - 7)),
        .. alerts.ToArray().Select(alert => new Text(Line(alert), alert.Severity switch { "critical" => Color.Red, "warning" => Color.Yellow, _ => Color.Default })),
        new Text(status, new Style(decoration: Decoration.Dim)),
    ]);

    private static string Short(DateTime time) => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", null);

    private static string Printable(string text) => string.Concat(text.Where(c => !char.IsControl(c)));

    private IRenderable Symbols(int maxRows)
    {
        if (latest.Count == 0)
        {
            return new Text("No states yet.\n");
        }

        var table = Screen.Table("Symbol", "Regime", "P(high)", "Return", "VaR", "CTE", "Returns", "Time");
        foreach (var state in Latest.Take(maxRows))
        {
            table.AddRow(
                new Text(Printable(state.Symbol)),
                state.High switch { null => new Text("warming", Color.Grey), >= 0.5 => new Text("VOLATILE", Color.Red), _ => new Text("calm", Color.Green) },
                new Text($"{state.High:0.0%}"),
                new Text(Percent.Format(state.Return)),
                new Text(state.Next is null ? "" : Percent.Format(state.Next.ValueAtRisk)),
                new Text(state.Next is null ? "" : Percent.Format(state.Next.Cte)),
                new Text($"{state.Sequence}"),
                new Text(state.Time.Date == DateTime.UtcNow.Date ? $"{state.Time:HH:mm:ss}" : Short(state.Time)));
        }

        return latest.Count > maxRows ? table.Caption($"and {latest.Count - maxRows} more") : table;
    }
}
