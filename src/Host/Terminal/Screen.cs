using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Standard output and standard error, for tables and progress.</summary>
internal static class Screen
{
    public static IAnsiConsole Output { get; } = Open(Console.Out, Console.IsOutputRedirected);

    public static IAnsiConsole Error { get; } = Open(Console.Error, Console.IsErrorRedirected);

    /// <summary>Whether the output can be redrawn in place.</summary>
    public static bool IsLive => !Console.IsOutputRedirected && Output.Profile.Capabilities.Ansi;

    public static Table Table(string first, params string[] figures) => new Table().Border(TableBorder.Simple)
        .AddColumn(first)
        .AddColumns([.. figures.Select(name => new TableColumn(name).RightAligned())]);

    private static IAnsiConsole Open(TextWriter writer, bool isRedirected)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isRedirected ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (isRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = 160;
        }

        return console;
    }
}
