using System.Text;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Ingest.Files;

/// <summary>A file with one tick message on each line.</summary>
internal static class TickLines
{
    public static List<Tick> Read(string text, string defaultSymbol, ReadOptions options, ReadReport report)
    {
        if (options.Columns.Count > 0)
        {
            throw report.Error("it holds tick lines, which have no columns. Leave out --column.");
        }

        var (ticks, number) = (new List<Tick>(), 0);
        string? firstProblem = null;
        using var lines = new StringReader(text);
        while (lines.ReadLine() is { } line)
        {
            number++;
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            var (tick, rejection) = TickDecoder.Decode(Encoding.UTF8.GetBytes(line), defaultSymbol, MarketFile.TimeOfRow(ticks.Count), options.Zone);
            if (tick is null)
            {
                firstProblem ??= $"line {number}: {rejection!.Detail}";
                report.Skip($"line {number}", rejection!.Reason == RejectionReasons.Malformed ? "not a JSON object" : rejection.Detail);
            }
            else if (ticks.Count > 0 && tick.TimeIsImplied != ticks[0].TimeIsImplied)
            {
                throw report.Error(number, "some ticks have a time and some have none, so they cannot be put in order.");
            }
            else if (tick.Return is not { } value)
            {
                ticks.Add(tick);
            }
            else if (ValueColumn.ToLogReturn(value, options.Values, options.Unit) is { } converted)
            {
                ticks.Add(tick with { Return = converted });
            }
            else
            {
                report.Skip($"line {number}", ValueColumn.OutOfRange);
            }
        }

        report.Note(ticks is [{ TimeIsImplied: true }, ..] ? "tick lines without times, numbered as days from 1900-01-01" : "tick lines");
        return ticks.Count > 0 ? ticks : throw report.Error($"it has no tick on any line ({firstProblem}).");
    }
}
