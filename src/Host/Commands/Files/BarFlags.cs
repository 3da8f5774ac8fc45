using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>The flags that gather a file's rows into bars. Each stands for the setting of the same name.</summary>
internal sealed class BarFlags(Command command)
{
    private readonly Option<Bar?> bar = command.Flag(
        "--bar",
        "Gather the ticks into bars of this length, such as 5m, 1d, 1w or session.",
        ValueSyntax.BarLength
    );

    private readonly Option<Session[]?> hours = command.ListFlag(
        "--hours",
        "The sessions of --bar session, such as \"Mon-Fri 09:30-16:00\".",
        ValueSyntax.OpeningHours
    );

    private readonly Option<DateOnly[]?> holidays = command.ListFlag(
        "--holidays",
        "The dates on which no session begins.",
        ValueSyntax.Date
    );

    private readonly Option<double?> printLimit = command.Flag(
        "--print-limit",
        "A jump of more standard deviations that is taken back counts in no range. Default: 2.",
        ValueSyntax.PrintLimit
    );

    public ReadOptions AddTo(ReadOptions options, ParseResult parsed)
    {
        var withBars = options with
        {
            Bar = parsed.GetValue(bar),
            Sessions = parsed.GetValue(hours) ?? [],
            Holidays = parsed.GetValue(holidays) ?? [],
            PrintLimit = parsed.GetValue(printLimit) ?? options.PrintLimit,
        };

        var followsSessions = withBars.Bar == Bar.Session;
        if (followsSessions && withBars.Sessions is [])
        {
            throw new InputException("--bar session needs --hours, such as --hours \"Mon-Fri 09:30-16:00\".");
        }

        if (!followsSessions && withBars is not { Sessions: [], Holidays: [] })
        {
            throw new InputException("--hours and --holidays have an effect only with --bar session.");
        }

        return withBars;
    }
}
