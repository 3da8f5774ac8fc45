using RegimeMonitor.Analysis.Reports;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Standard output and standard error, for tables and progress bars.</summary>
internal static class Screen
{
    /// <summary>The width of a file or a pipe, which is enough that a table's cells are not wrapped.</summary>
    private const int WidthWithoutTerminal = 160;

    public static IAnsiConsole Output { get; } = Open(Console.Out, Console.IsOutputRedirected);

    public static IAnsiConsole Error { get; } = Open(Console.Error, Console.IsErrorRedirected);

    /// <summary>Whether the output can be redrawn in place.</summary>
    public static bool IsLive => !Console.IsOutputRedirected && Output.Profile.Capabilities.Ansi;

    /// <summary>An empty table with these headers. All columns but the first are aligned to the right.</summary>
    public static Table Table(string first, params string[] figures)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumn(first);
        foreach (var header in figures)
        {
            table.AddColumn(new TableColumn(header).RightAligned());
        }

        return table;
    }

    /// <summary>Adds a row whose cells are shown as they are, and never taken for markup.</summary>
    public static void AddText(this Table table, params string[] cells) =>
        table.AddRow(cells.Select(cell => new Text(cell)));

    public static void Print(TextTable text)
    {
        var table = Table(text.Header[0], text.Header[1..]);
        foreach (var row in text.Rows)
        {
            table.AddText(row);
        }

        Console.WriteLine($"\n{text.Title}");
        Output.Write(table);
    }

    private static IAnsiConsole Open(TextWriter writer, bool isRedirected)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isRedirected ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        if (isRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = WidthWithoutTerminal;
        }

        return console;
    }
}
