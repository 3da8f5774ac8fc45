using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>The flags of a command that reads prices or returns from a file.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="makesBars">False for a command that takes its bars from the running monitor.</param>
internal sealed class FileFlags(Command command, bool makesBars = true)
{
    public const string FileHelp = "CSV, JSON or .xlsx, also in .gz or .zip. - is standard input.";
    public const string FilesHelp = $"Files, folders, or patterns such as 'prices/*.csv'. {FileHelp}";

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
    private readonly Option<InputUnit?> inputUnit = command.Flag(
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
    private readonly Option<DecimalMark?> decimalMark = command.Flag(
        "--decimal",
        "The decimal mark. Default: detected.",
        ValueSyntax.Choice<DecimalMark>()
    );
    private readonly BarFlags? barFlags = makesBars ? new BarFlags(command) : null;

    /// <summary>The demo takes this flag for the setting of the same name too.</summary>
    public Option<string?> Zone { get; } =
        command.Flag<string?>(
            "--time-zone",
            "The exchange's zone, and that of times without one. Default: UTC.",
            "ZONE"
        );

    public List<FileSeries> Read(ParseResult parsed, string path) => new UserSeriesFile(path).Read(Options(parsed));

    public ReadOptions Options(ParseResult parsed)
    {
        var options = new ReadOptions
        {
            From = parsed.GetValue(from),
            To = parsed.GetValue(to),
            Symbol = parsed.GetValue(symbol),
            Columns = parsed.GetValue(columns) ?? [],
            Values = parsed.GetValue(values),
            Unit = parsed.GetValue(inputUnit),
            TimeColumn = parsed.GetValue(timeColumn),
            SymbolColumn = parsed.GetValue(symbolColumn),
            DateFormat = parsed.GetValue(dateFormat),
            Decimal = parsed.GetValue(decimalMark),
            GivenZone = GivenZone(parsed),
        };
        return barFlags?.AddTo(options, parsed) ?? options;
    }

    private TimeZoneInfo? GivenZone(ParseResult parsed)
    {
        if (parsed.GetValue(Zone) is not { } name)
        {
            return null;
        }

        if (!TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            throw new InputException($"--time-zone must be a name such as America/New_York, not '{name}'.");
        }

        return zone;
    }
}
