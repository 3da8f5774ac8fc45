using RegimeMonitor.Analysis.Reports;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Standard output and standard error, for tables and progress.</summary>
internal static class Screen
{
    public static IAnsiConsole Output { get; } = Open(Console.Out, Console.IsOutputRedirected);

    public static IAnsiConsole Error { get; } = Open(Console.Error, Console.IsErrorRedirected);

    /// <summary>Whether the output can be redrawn in place.</summary>
    public static bool IsLive => !Console.IsOutputRedirected && Output.Profile.Capabilities.Ansi;

    public static Table Table(string first, params string[] figures) =>
        new Table()
            .Border(TableBorder.Simple)
            .AddColumn(first)
            .AddColumns([.. figures.Select(name => new TableColumn(name).RightAligned())]);

    public static void Print(TextTable text)
    {
        var table = Table(text.Header[0], text.Header[1..]);
        Array.ForEach(text.Rows, row => table.AddText(row));
        Console.WriteLine($"\n{text.Title}");
        Output.Write(table);
    }

    /// <summary>The work calls back, from any thread, as it finishes each step. A log gets a line for each tenth.</summary>
    public static T WithProgress<T>(string title, int steps, Func<Action, T> work)
    {
        if (!Console.IsErrorRedirected)
        {
            return Error
                .Progress()
                .AutoClear(true)
                .Start(progress =>
                    progress.AddTask(title, maxValue: steps) is var task ? work(() => task.Increment(1)) : default!
                );
        }

        var done = 0L;
        return work(() =>
            Console.Error.Write(
                Interlocked.Increment(ref done) is var now && 10 * now / steps > 10 * (now - 1) / steps
                    ? $"{title}: {now} of {steps}\n"
                    : ""
            )
        );
    }

    /// <summary>Cells are text, never markup.</summary>
    public static void AddText(this Table table, params string[] cells) =>
        table.AddRow(cells.Select(cell => new Text(cell)));

    private static IAnsiConsole Open(TextWriter writer, bool isRedirected)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        if (isRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = 160;
        }

        return console;
    }
}
