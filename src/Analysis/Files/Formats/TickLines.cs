using System.Text;
using System.Text.Json;
using RegimeMonitor.Analysis.Files.Layout;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Reads a file with one tick message on each line, as the stream would read those messages.</summary>
internal sealed class TickLines
{
    private const int SampleLines = 20;

    private static readonly string[] TickMembers = ["symbol", "time", "return", "price", "history", "rebase"];

    private readonly string defaultSymbol;
    private readonly ReadOptions options;
    private readonly ReadReport report;
    private readonly Func<string, TimeZoneInfo> zoneOfSymbol;
    private readonly OrderedDictionary<string, Quotes> bySymbol = [];
    private int count;
    private int withIgnoredMembers;

    // The first tick decides this for all.
    private bool? areUntimed;

    private TickLines(string defaultSymbol, ReadOptions options, ReadReport report)
    {
        this.defaultSymbol = defaultSymbol;
        this.options = options;
        this.report = report;
        zoneOfSymbol = symbol => options.For(options.Symbol ?? symbol).Zone;
    }

    /// <summary>Whether the head of a file is mostly ticks, on lines of their own and not in a JSON list.</summary>
    public static bool Recognizes(string head)
    {
        var objects = head.Split('\n', '\r').Where(line => line.TrimStart().StartsWith('{')).Take(SampleLines).ToList();
        var areMostlyTicks = objects.Count(IsTick) * 2 > objects.Count;
        if (!areMostlyTicks || head.TrimStart().StartsWith('['))
        {
            return false;
        }

        var opensListInDocument = !IsTick(objects[0]) && objects[0].TrimEnd().EndsWith('[');
        return !opensListInDocument;
    }

    public static List<Quotes> Read(
        Source source,
        Encoding encoding,
        string defaultSymbol,
        ReadOptions options,
        ReadReport report
    )
    {
        using var text = new BoundedText(source, encoding, report);
        return new TickLines(defaultSymbol, options, report).Read(text.Lines());
    }

    private List<Quotes> Read(IEnumerable<string> lines)
    {
        foreach (var (index, text) in lines.Index())
        {
            if (!string.IsNullOrWhiteSpace(text))
            {
                ReadLine(line: index + 1, text);
            }
        }

        report.Found(areUntimed == true ? "tick lines without times, numbered as days from 1900-01-01" : "tick lines");
        if (withIgnoredMembers > 0)
        {
            var ticks = Plural.Of(withIgnoredMembers, "tick");
            report.Warn($"an impossible high, low, range, split or id was ignored in {ticks}.");
        }

        List<Quotes> all = [.. bySymbol.Values];
        if (options.Unit is null)
        {
            all.ForEach(CheckSizeOfReturns);
        }

        return all;
    }

    private void ReadLine(int line, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var (tick, refusal) = TickDecoder.Decode(bytes, defaultSymbol, NumberedRows.TimeOf(count), zoneOfSymbol);
        if (tick is null || ValueOf(tick) is not { } value)
        {
            report.Skip(line, ReasonToSkip(refusal));
            return;
        }

        areUntimed ??= tick.TimeIsImplied;
        if (tick.TimeIsImplied != areUntimed)
        {
            throw report.Error(line, "some ticks have a time and some have none, so they cannot be put in order.");
        }

        if (count == FileLimits.Values)
        {
            throw report.Error(line, $"it has more than the limit of {FileLimits.Values} values.");
        }

        var quote = new Quote(tick.Time, value, IsPrice: tick.Return is null)
        {
            History = tick.History,
            Rebase = tick.Rebase,
            Original = tick.Extras == OptionalMembers.None ? null : InFractions(tick, value),
        };
        withIgnoredMembers += tick.Ignored == OptionalMembers.None ? 0 : 1;
        QuotesOf(tick.Symbol).Add(quote);
        count++;
    }

    /// <summary>A range is a difference of logs whatever the return is, but it comes in the return's unit.</summary>
    private Tick InFractions(Tick tick, double value)
    {
        if (tick.Return is null)
        {
            return tick;
        }

        var range = tick.Range is { } given ? Meaning.LogReturn(given, ValueKind.Returns, options.Unit) : null;
        return tick with { Return = value, Range = range };
    }

    /// <summary>The tick's price, side of a quote or log return, or null if its return is out of range.</summary>
    private double? ValueOf(Tick tick) =>
        tick.Return is { } given
            ? Meaning.LogReturn(given, options.Values, options.Unit)
            : tick.Price ?? tick.Bid ?? tick.Ask;

    /// <summary>A line that the decoder has not refused is skipped only for the size of its return.</summary>
    private static string ReasonToSkip(Refusal? refusal) =>
        refusal switch
        {
            null => Meaning.OutOfRange,
            { Reason: RejectionReasons.Malformed } => "not a JSON object",
            _ => refusal.Detail,
        };

    private Quotes QuotesOf(string symbol)
    {
        if (!bySymbol.TryGetValue(symbol, out var quotes))
        {
            quotes = new Quotes(symbol);
            bySymbol.Add(symbol, quotes);
        }

        return quotes;
    }

    private void CheckSizeOfReturns(Quotes quotes)
    {
        var returns = quotes.All.Where(quote => !quote.IsPrice).Select(quote => quote.Value);
        var sample = new ValueSample([.. returns.Take(ValueSample.MostValues)]);
        sample.RefusePricesAsReturns("'return'", report);

        // A tick's return is a fraction by definition, so large ones get a warning and are not refused.
        if (sample.LooksLikePercent)
        {
            report.Warn(
                $"the returns of {quotes.Symbol} look like percent, and are taken as fractions. "
                    + "Pass --input-unit percent if they are not."
            );
        }
    }

    private static bool IsTick(string line)
    {
        var bytes = Encoding.UTF8.GetBytes(line);
        var (tick, _) = TickDecoder.Decode(bytes, "any", DateTime.MinValue, _ => TimeZoneInfo.Utc);
        if (tick is null)
        {
            return false;
        }

        var members = JsonElement.Parse(line.TrimStart('\uFEFF')).EnumerateObject();
        var isQuote = (tick.Bid ?? tick.Ask) is not null;
        return !members.Any(member => WouldBeLost(member.Name) || (isQuote && IsBetterThanQuote(member.Name)));
    }

    /// <summary>Whether a table would be read by this member, and not by its bid and ask.</summary>
    private static bool IsBetterThanQuote(string member) => ColumnNames.RoleOf(member) < Role.Bid;

    /// <summary>
    /// Whether a member is a close, a time or a symbol under a name that ticks do not use. The decoder would pass over
    /// it in silence, so its record is left to be read as a row of a table.
    /// </summary>
    private static bool WouldBeLost(string member) =>
        !TickMembers.Contains(member)
        && ColumnNames.RoleOf(member)
            is Role.AdjustedClose
                or Role.Close
                or Role.Date
                or Role.Time
                or Role.Symbol
                or Role.Name;
}
