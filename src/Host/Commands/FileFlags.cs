using System.CommandLine;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Ingest.Files;
using RegimeMonitor.Streaming;

namespace RegimeMonitor.Host.Commands;

/// <summary>The flags of a command that reads prices or returns from a file.</summary>
internal sealed class FileFlags(Command command)
{
    public const string FileHelp = "CSV with a header, or tick lines. - is standard input.";

    private readonly Option<DateOnly?> from = command.Flag("--from", "The first date of the returns to use.", ValueSyntax.Date);
    private readonly Option<DateOnly?> to = command.Flag("--to", "The last date of the returns to use.", ValueSyntax.Date);
    private readonly Option<string?> symbol = command.Flag<string?>("--symbol", "Selects in a file of several symbols, and names the one otherwise.", "NAME");
    private readonly Option<string[]?> columns = command.Flag<string[]?>("--column", "The column of values. Repeat it for several symbols.", "NAME");
    private readonly Option<ValueKind?> values = command.Flag("--values", "What the values are. Default: detected.", ValueSyntax.Choice<ValueKind>());
    private readonly Option<InputUnit?> unit = command.Flag("--input-unit", "The unit of the file's returns. Default: fraction.", ValueSyntax.Choice<InputUnit>());
    private readonly Option<string?> zone = command.Flag<string?>("--time-zone", "The zone of dates, and of times without one. Default: UTC.", "ZONE");

    /// <summary>Says on standard error what it took for what.</summary>
    public List<Series> Read(ParseResult parsed, string path)
    {
        var options = new ReadOptions
        {
            From = parsed.GetValue(from),
            To = parsed.GetValue(to),
            Symbol = parsed.GetValue(symbol),
            Columns = parsed.GetValue(columns) ?? [],
            Values = parsed.GetValue(values),
            Unit = parsed.GetValue(unit),
            Zone = TimeZoneInfo.TryFindSystemTimeZoneById(parsed.GetValue(zone) ?? "UTC", out var found)
                ? found
                : throw new InputException($"--time-zone must be a name such as America/New_York, not '{parsed.GetValue(zone)}'."),
        };
        var isPiped = path == UserFile.StandardInput;
        var report = new ReadReport(isPiped ? "standard input" : Path.GetFileName(path));
        try
        {
            return MarketFile.Read(UserFile.ReadText(path), isPiped ? "stdin" : Path.GetFileNameWithoutExtension(path), options, report);
        }
        finally
        {
            report.Lines.ToList().ForEach(Console.Error.WriteLine);
        }
    }
}
