using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Ingest.Files;

/// <summary>One symbol of a file.</summary>
/// <param name="Symbol">Its name.</param>
/// <param name="Ticks">In time order, as prices where the file has prices, so that a live feed can carry on from the last.</param>
/// <param name="Returns">The returns that the stream derives from those ticks.</param>
internal sealed record Series(string Symbol, List<Tick> Ticks, List<Tick> Returns)
{
    public static Series Of(string symbol, IEnumerable<Tick> ticks, ReadOptions options, ReadReport report)
    {
        var (series, sequence) = (new Series(symbol, [], []), new TickSequence());
        Tick? before = null;
        foreach (var tick in ticks.OrderBy(tick => tick.Time).Select(tick => tick.Symbol == symbol ? tick : tick with { Symbol = symbol }))
        {
            var date = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(tick.Time, options.Zone));
            if (date > options.To)
            {
                break;
            }

            if (sequence.Check(tick) is not null)
            {
                report.Skip(Times.Format(tick.Time), "an exact repeat of the row before");
                continue;
            }

            var value = sequence.Accept(tick);
            if (date < options.From)
            {
                before = tick;
                continue;
            }

            // The first return that is kept starts from the price before it.
            if (series.Ticks.Count == 0 && before is { Price: not null })
            {
                series.Ticks.Add(before);
            }

            series.Ticks.Add(tick);
            if (value is not null)
            {
                series.Returns.Add(tick with { Return = value, Price = null });
            }
        }

        return series;
    }
}
