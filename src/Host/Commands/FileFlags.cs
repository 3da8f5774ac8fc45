using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Commands;

/// <summary>The flags of a command that reads prices or returns from a file.</summary>
internal sealed class FileFlags(Command command)
{
    public const string FileHelp = "CSV, JSON or .xlsx, also in .gz or .zip. - is standard input.";

    private readonly Option<DateOnly?> from = command.Flag(
        "--from",
        "The first date of the returns to use.",
        ValueSyntax.Date
    );
    private readonly Option<DateOnly?> to = command.Flag(
        "--to",
        "The last date of the returns to use.",
        ValueSyntax.Date
    );
    private readonly Option<string?> symbol = command.Flag<string?>(
        "--symbol",
        "Selects in a file of several symbols, and names the one otherwise.",
        "NAME"
    );
    private readonly Option<string[]?> columns = command.Flag<string[]?>(
        "--column",
        "The column of values. Repeat it for several symbols.",
        "NAME"
    );
    private readonly Option<ValueKind?> values = command.Flag(
        "--values",
        "What the values are. Default: detected.",
        ValueSyntax.Choice<ValueKind>()
    );
    private readonly Option<InputUnit?> unit = command.Flag(
        "--input-unit",
        "The unit of the file's returns. Default: fraction.",
        ValueSyntax.Choice<InputUnit>()
    );
    private readonly Option<string?> timeColumn = command.Flag<string?>(
        "--time-column",
        "The column of times. Default: detected.",
        "NAME"
    );
    private readonly Option<string?> symbolColumn = command.Flag<string?>(
        "--symbol-column",
        "The column of symbols in a long table. Default: detected.",
        "NAME"
    );
    private readonly Option<string?> dateFormat = command.Flag<string?>(
        "--date-format",
        "Such as day-first, month-first, unix-ms or dd/MM/yyyy. Default: detected.",
        "FORMAT"
    );
    private readonly Option<DecimalMark?> mark = command.Flag(
        "--decimal",
        "The decimal mark. Default: detected.",
        ValueSyntax.Choice<DecimalMark>()
    );
    private readonly Option<Bar?> bar = command.Flag(
        "--bar",
        "Gather the ticks into bars of this length, such as 5m, 1d or 1w.",
        ValueSyntax.BarLength
    );

    public Option<string?> Zone { get; } =
        command.Flag<string?>(
            "--time-zone",
            "The exchange's zone, and that of times without one. Default: UTC.",
            "ZONE"
        );

    /// <summary>Says on standard error what it took for what.</summary>
    public static List<FileSeries> Read(string path, ReadOptions options)
    {
        var isPiped = path == UserFile.StandardInput;
        var report = new ReadReport(isPiped ? "standard input" : Path.GetFileName(path));
        try
        {
            return MarketFile.Read(
                isPiped ? "stdin" : Path.GetFileName(path),
                () => UserFile.Open(path),
                options,
                report
            );
        }
        finally
        {
            report.Lines.ToList().ForEach(Console.Error.WriteLine);
        }
    }

    public List<FileSeries> Read(ParseResult parsed, string path) => Read(path, Options(parsed));

    public ReadOptions Options(ParseResult parsed) =>
        new()
        {
            From = parsed.GetValue(from),
            To = parsed.GetValue(to),
            Symbol = parsed.GetValue(symbol),
            Columns = parsed.GetValue(columns) ?? [],
            Values = parsed.GetValue(values),
            Unit = parsed.GetValue(unit),
            TimeColumn = parsed.GetValue(timeColumn),
            SymbolColumn = parsed.GetValue(symbolColumn),
            DateFormat = parsed.GetValue(dateFormat),
            Decimal = parsed.GetValue(mark),
            Bar = parsed.GetValue(bar),
            GivenZone =
                parsed.GetValue(Zone) is not { } zone ? null
                : TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var found) ? found
                : throw new InputException($"--time-zone must be a name such as America/New_York, not '{zone}'."),
        };
}
