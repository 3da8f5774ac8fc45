using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Decides for each symbol which of its highs and lows can be trusted, and reports on them all.</summary>
internal sealed class BarJudge(List<DateTime> timeOfRow, List<int> lineOfRow, ReadReport report)
{
    // One close in this many may be outside its high and low by mishap. More than that, and more than a few, suggests
    // that they are adjusted differently. Then the rows that happen to fit are wrong too.
    private const int RowsPerMishap = 20;
    private const int FewMishaps = 2;

    private const string NotAroundCloses =
        "the closes are too often outside them, as when only one of the two is adjusted for splits or dividends";

    private const string NotAdjusted =
        "they do not always enclose the adjusted close, and there is no raw close to adjust them by";

    private const string SeenAhead =
        "the closes sit on the opens, so a row's high and low may have seen the next return";

    private const string OfLongerTime =
        "they seldom change when the close does, so they seem to span more than one row";

    private readonly OrderedDictionary<string, List<string>> symbolsByObjection = [];
    private readonly HashSet<BarRows> used = [];
    private int wrongRows;
    private int firstWrongRow = int.MaxValue;

    /// <summary>Accepts the sound rows of a symbol, unless its highs and lows are unsound as a whole.</summary>
    /// <param name="symbol">The symbol, for messages.</param>
    /// <param name="bars">The bars of its columns.</param>
    /// <param name="rows">Its rows that have a price, in the file's order.</param>
    public void Judge(string symbol, BarRows bars, IEnumerable<int> rows)
    {
        var sound = new List<int>();
        var wrong = new List<int>();
        foreach (var row in rows)
        {
            var fault = bars.FaultOf(row);
            if (fault != BarFault.Absent)
            {
                (fault == BarFault.None ? sound : wrong).Add(row);
            }
        }

        var outside = wrong.Count(row => bars.FaultOf(row) == BarFault.CloseOutside);
        if (ObjectionTo(bars, InTimeOrder(sound), outside) is { } objection)
        {
            symbolsByObjection.TryAdd(objection, []);
            symbolsByObjection[objection].Add(symbol);
            return;
        }

        bars.Accept(sound);
        if (sound.Count > 0)
        {
            used.Add(bars);
        }

        if (wrong.Count > 0)
        {
            wrongRows += wrong.Count;
            firstWrongRow = Math.Min(firstWrongRow, wrong[0]);
        }
    }

    /// <summary>Says which columns were taken and what was left out, once every symbol is judged.</summary>
    public void Report()
    {
        if (used.Count > 0)
        {
            report.Found($"highs and lows from {DescribeUsed()}");
        }

        foreach (var (objection, symbols) in symbolsByObjection)
        {
            var whose = ReadReport.Some(symbols.ConvertAll(ReadReport.Quote));
            report.Warn($"the highs and lows of {whose} are not used: {objection}.");
        }

        if (wrongRows > 0)
        {
            report.Warn(
                $"only the close is used in {Plural.Of(wrongRows, "row")}, first at line {lineOfRow[firstWrongRow]}: "
                    + "the high and low are not positive numbers that enclose it."
            );
        }
    }

    private static string? ObjectionTo(BarRows bars, List<int> sound, int outside)
    {
        if (bars.Columns.MayLackAdjustment && outside > 0)
        {
            return NotAdjusted;
        }

        if (ClosesOnOpens.AreIn(bars, sound))
        {
            return SeenAhead;
        }

        if (outside > FewMishaps && outside * RowsPerMishap > sound.Count + outside)
        {
            return NotAroundCloses;
        }

        return RunningExtremes.AreIn(bars, sound) ? OfLongerTime : null;
    }

    private List<int> InTimeOrder(List<int> rows)
    {
        var isSorted = rows.Zip(rows.Skip(1)).All(pair => timeOfRow[pair.First] <= timeOfRow[pair.Second]);
        return isSorted ? rows : [.. rows.OrderBy(row => timeOfRow[row])];
    }

    private string DescribeUsed()
    {
        var all = used.Select(bars => bars.Columns).OrderBy(columns => columns.High.Index).ToList();
        var first = all[0];
        var scale = first switch
        {
            { RawClose: { } raw } => $", scaled by the adjusted close over {raw.Title}",
            { MayLackAdjustment: true } => ", taken to be adjusted already",
            _ => "",
        };
        var others = all.Count > 1 ? $", and likewise for {Plural.Of(all.Count - 1, "more symbol")}" : "";
        return first.Title + scale + others;
    }
}
