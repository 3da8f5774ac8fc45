using System.Globalization;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Ingest.Files;

/// <summary>A column of numbers, and whether they are prices or returns.</summary>
internal sealed class ValueColumn
{
    public const string OutOfRange = "the return is a total loss, or is larger than 1e6";

    public static readonly string[] PriceNames = ["adjclose", "adjustedclose", "close", "closelast", "price", "last"];
    public static readonly string[] ReturnNames = ["logreturn", "logreturns", "return", "returns", "ret"];

    private static readonly string[] MissingWords = ["", ".", "-", "null", "nan", "na", "n/a", "#n/a", "none"];

    private readonly double?[] values;
    private readonly ValueKind kind;
    private readonly InputUnit? unit;

    public ValueColumn(CsvTable table, int column, ReadOptions options, ReadReport report)
    {
        var name = table.NameOf(column);
        values = [.. table.Rows.Select(row => Parse(row, column, name, report))];
        var present = values.OfType<double>().ToList();
        var typical = present.Select(Math.Abs).Order().ElementAtOrDefault(present.Count / 2);
        var looksLikeReturns = present.Count(value => value < 0) > present.Count / 10;
        var plain = CsvTable.Plain(table.Header[column]);
        kind = options.Values ?? (ReturnNames.Contains(plain) || (looksLikeReturns && !PriceNames.Contains(plain)) ? ValueKind.Returns : ValueKind.Prices);
        unit = options.Unit;
        if (kind == ValueKind.Prices && looksLikeReturns)
        {
            throw report.Error($"{name} is often negative, so it cannot hold prices. Pass --values returns or --values simple-returns.");
        }

        if (kind != ValueKind.Prices && present.Count >= 20 && present.TrueForAll(value => value > 0) && typical > 0.5)
        {
            throw report.Error($"{name} is always positive and is typically {typical:G4}, so it holds prices and not returns. Pass --values prices.");
        }

        if (kind != ValueKind.Prices && unit is null && typical > 0.15)
        {
            throw report.Error($"the returns in {name} are typically {typical:G2} in size, which looks like percent. Pass --input-unit percent or --input-unit fraction.");
        }

        Description = $"{kind switch { ValueKind.Prices => "prices", ValueKind.Returns => "log returns", _ => "simple returns" }} from {name}";
    }

    public string Description { get; }

    public static double? ToLogReturn(double value, ValueKind? kind, InputUnit? unit)
    {
        var fraction = unit == InputUnit.Percent ? value / 100 : value;
        var log = kind == ValueKind.SimpleReturns ? Math.Log(1 + fraction) : fraction;
        return Math.Abs(log) <= Tick.MaxReturn ? log : null;
    }

    /// <summary>The tick in a row, or why there is none.</summary>
    public (Tick? Tick, string? Problem) At(int row, Tick blank) => (values[row], kind) switch
    {
        (null, _) => (null, "the value is missing"),
        ( <= 0, ValueKind.Prices) => (null, "the price is not positive"),
        (var price, ValueKind.Prices) => (blank with { Price = price }, null),
        ({ } value, _) => ToLogReturn(value, kind, unit) is { } log ? (blank with { Return = log }, null) : (null, OutOfRange),
    };

    private static double? Parse(CsvRow row, int column, string name, ReadReport report)
    {
        if (MissingWords.Contains(row[column], StringComparer.OrdinalIgnoreCase))
        {
            return null;
        }

        return double.TryParse(row[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw report.Error(row.Line, $"{ReadReport.Quote(row[column])} in {name} is not a plain number. Write it like 1234.56, or choose another --column.");
    }
}
