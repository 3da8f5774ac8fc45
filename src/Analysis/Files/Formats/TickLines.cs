using System.Text;
using System.Text.Json;
using RegimeMonitor.Analysis.Files.Layout;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>A file with one tick message on each line, which is read as the stream would read it.</summary>
internal static class TickLines
{
    private static readonly string[] Members = ["symbol", "time", "return", "price", "history", "rebase"];

    public static bool Begin(string text) =>
        text.Split('\n', '\r').Where(line => line.TrimStart() is ['{', ..]).Take(20).ToList() is var lines
        && lines.Count(IsTick) * 2 > lines.Count
        && text.TrimStart() is not ['[', ..]
        && (IsTick(lines[0]) || !lines[0].TrimEnd().EndsWith('['));

    public static List<Quotes> Read(
        Source source,
        Encoding encoding,
        string defaultSymbol,
        ReadOptions options,
        ReadReport report
    )
    {
        var (symbols, count) = (new OrderedDictionary<string, Quotes>(), 0);
        bool? isUntimed = null;
        Func<string, TimeZoneInfo> zone = _ => options.Zone;
        using var text = new BoundedText(source, encoding, report);
        foreach (var (number, line) in text.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)))
        {
            var (tick, rejection) = TickDecoder.Decode(
                Encoding.UTF8.GetBytes(line),
                defaultSymbol,
                MarketFile.TimeOfRow(count),
                zone
            );
            var value = tick?.Price
                ?? (tick is null ? null : Meaning.LogReturn(tick.Return!.Value, options.Values, options.Unit));
            if (tick is null || value is null)
            {
                report.Skip(
                    number,
                    rejection is null ? Meaning.OutOfRange
                        : rejection.Reason == RejectionReasons.Malformed ? "not a JSON object"
                        : rejection.Detail
                );
                continue;
            }

            if (tick.TimeIsImplied != (isUntimed ??= tick.TimeIsImplied))
            {
                throw report.Error(
                    number,
                    "some ticks have a time and some have none, so they cannot be put in order."
                );
            }

            if (!symbols.TryGetValue(tick.Symbol, out var quotes))
            {
                quotes = symbols[tick.Symbol] = new Quotes(tick.Symbol);
            }

            quotes.Add(
                new Quote(tick.Time, value.Value, tick.Price is not null)
                {
                    History = tick.History,
                    Rebase = tick.Rebase,
                }
            );
            count =
                count < FileLimits.Values
                    ? count + 1
                    : throw report.Error(number, $"it has more than the limit of {FileLimits.Values} values.");
        }

        report.Found(isUntimed == true ? "tick lines without times, numbered as days from 1900-01-01" : "tick lines");
        foreach (var quotes in options.Unit is null ? symbols.Values.ToList() : [])
        {
            // A tick's return is a fraction by definition, so a large one is only remarked on.
            List<double> sample =
            [
                .. quotes.All.Where(quote => !quote.IsPrice).Take(Meaning.SampleSize).Select(quote => quote.Value),
            ];
            Meaning.RefusePricesAsReturns(sample, "'return'", report);
            if (Meaning.LooksLikePercent(sample))
            {
                report.Warn(
                    $"the returns of {quotes.Symbol} look like percent, and are taken as fractions. Pass --input-unit percent if they are not."
                );
            }
        }

        return [.. symbols.Values];
    }

    /// <summary>Any other time, symbol or close would be passed over in silence, so such records are left to be read as a table.</summary>
    private static bool IsTick(string line) =>
        TickDecoder.Decode(Encoding.UTF8.GetBytes(line), "any", default, _ => TimeZoneInfo.Utc).Tick is not null
        && JsonElement
            .Parse(line.TrimStart('\uFEFF'))
            .EnumerateObject()
            .All(member =>
                Members.Contains(member.Name)
                || ColumnNames.RoleOf(member.Name)
                    is not (<= Role.Close or Role.Date or Role.Time or Role.Symbol or Role.Name)
            );
}
