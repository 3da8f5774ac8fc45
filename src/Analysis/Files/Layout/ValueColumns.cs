using System.Text.RegularExpressions;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Where one series is in a table.</summary>
/// <param name="Column">Its values, or its bids.</param>
/// <param name="Role">What the header says that they are.</param>
/// <param name="Symbol">Where the header names it.</param>
/// <param name="Ask">With it, the value is the mid price.</param>
internal sealed record ValueSource(Column Column, Role? Role, string? Symbol, Column? Ask = null);

/// <summary>Chooses the columns of prices or returns.</summary>
internal static partial class ValueColumns
{
    public static List<ValueSource> Find(List<Column> columns, KeyColumns keys, ReadOptions options, ReadReport report)
    {
        var free = columns.FindAll(column =>
            column != keys.Date && column != keys.Clock && column != keys.Symbol && !keys.DateParts.Contains(column)
        );
        var numeric = free.FindAll(MayHoldValues);
        var found =
            options.Columns.Count > 0
                ? Chosen(columns, free, numeric, options, report)
                : ByName(numeric, options) ?? ByShape(numeric, keys, report);
        RefuseOtherDates(free.Except(found.Select(source => source.Column)), found, keys, report);
        if (found.Count > 1 && keys.Symbol is not null)
        {
            throw report.Error(
                $"it has a symbol column, so one column must hold the values. Pass --column with one of {Column.Titles(numeric)}."
            );
        }

        return
            found.Count > 1
            && (
                found.Exists(source => source.Symbol is null or "")
                || found.DistinctBy(source => source.Symbol).Count() < found.Count
            )
            ? throw report.Error(
                $"the header does not tell these columns apart: {Column.Titles(found.ConvertAll(source => source.Column))}. Pass --column with the number of one."
            )
            : found;
    }

    /// <summary>A close that cannot be read counts, since that must be an error and not leave the choice to another column.</summary>
    private static bool MayHoldValues(Column column)
    {
        var isNamedAsValue = column.Role <= Role.Value && column.HasDigits;
        var isRowNumber = column.CountsRows && column.Role is null;
        return (!column.IsText || isNamedAsValue) && !isRowNumber && column.Role is not (Role.Date or Role.Time);
    }

    private static bool LooksLikeDates(Column column) =>
        (column.IsText && column.HasDigits)
        || column.Numbers.TrueForAll(number => number is >= 1900 and <= 2100 && number % 1 == 0);

    /// <summary>A column of dates that is not used would leave values with the wrong dates, or with none.</summary>
    private static void RefuseOtherDates(
        IEnumerable<Column> unused,
        List<ValueSource> found,
        KeyColumns keys,
        ReadReport report
    )
    {
        var (first, last) = (found.Min(source => source.Column.Index), found.Max(source => source.Column.Index));
        foreach (var column in unused)
        {
            if (keys.Date is null && LooksLikeDates(column))
            {
                throw report.Error(
                    $"{column.Title} seems to hold the dates, but {ReadReport.Quote(column.Cells[0])} is not one that can be read. Write them like 2024-01-31."
                );
            }

            if (
                column.Index > first
                && column.Index < last
                && KeyColumns.IsWritten(column)
                && keys.Date?.Cells.SequenceEqual(column.Cells) == false
            )
            {
                throw report.Error(
                    $"{column.Title} has other dates, so tables may stand side by side. Pass --time-column and --column with their numbers."
                );
            }
        }
    }

    private static List<ValueSource> Chosen(
        List<Column> columns,
        List<Column> free,
        List<Column> numeric,
        ReadOptions options,
        ReadReport report
    )
    {
        var chosen = options.Columns.SelectMany(name => Column.Named(columns, name, report)).Distinct().ToList();
        if (chosen.Except(free).FirstOrDefault() is { } taken)
        {
            throw report.Error(
                $"{taken.Title} holds the times or the symbols. Pass --column with one of {Column.Titles(numeric)}."
            );
        }

        var isWide =
            numeric.Count(column => column.Role is null) > 1
            && ByName(numeric, options) is null
            && !IsBars(numeric)
            && chosen[0].Labels.Count > 0;
        var owned = Owned(chosen);
        return chosen.Count > 1
            && owned.DistinctBy(source => source.Symbol).Count() == chosen.Count
            && owned.TrueForAll(source => source.Symbol is not null)
                ? owned
            : chosen.Count > 1 || isWide
                ? chosen.ConvertAll(column => new ValueSource(column, column.Role, column.Name))
            : owned;
    }

    /// <summary>The columns of the best name that there is, one for each symbol.</summary>
    private static List<ValueSource>? ByName(List<Column> numeric, ReadOptions options)
    {
        var wantsReturns = options.Values is ValueKind.Returns or ValueKind.SimpleReturns;
        (bool, bool, (Role, int)) Preference(Column column, (Role Role, int) known) =>
            (!column.HasDigits, wantsReturns && known.Role < Role.LogReturn, known);
        var named = numeric.FindAll(column => column.Role <= Role.Value);
        if (named.Count > 0 && !IsTickerAmongOthers(numeric, named))
        {
            var best = named.MinBy(column => Preference(column, column.Known!.Value))!;
            return Owned(named.FindAll(column => column.Known == best.Known));
        }

        if (
            numeric.FindAll(column => column.Role == Role.Bid) is [var bid]
            && numeric.FindAll(column => column.Role == Role.Ask) is [var ask]
        )
        {
            return [new ValueSource(bid, Role.Mid, null, ask)];
        }

        var joined = numeric
            .Select(column => (Column: column, Parts: Split(column.Name)))
            .Where(entry => entry.Parts is not null)
            .ToList();
        var field =
            joined.Count == 0
                ? default
                : joined.MinBy(entry => Preference(entry.Column, entry.Parts!.Value.Field)).Parts!.Value.Field;
        return joined.Count == 0
            ? null
            :
            [
                .. joined
                    .Where(entry => entry.Parts!.Value.Field == field)
                    .Select(entry => new ValueSource(entry.Column, field.Role, entry.Parts!.Value.Symbol)),
            ];
    }

    /// <summary>NAV, PX and RET are tickers too, where the header is all capitals and has nothing else that belongs to a bar.</summary>
    private static bool IsTickerAmongOthers(List<Column> numeric, List<Column> named) =>
        numeric.Count > 3
        && named.TrueForAll(column => column.Name.Length <= 4 && column.Role != Role.Close)
        && numeric.TrueForAll(column => column.Name.Length <= 8 && !column.Name.Any(char.IsLower))
        && numeric.Count(column => column.Role is not null) * 4 <= numeric.Count;

    /// <summary>With several header rows, the symbol is the label that is not the field. A merged cell holds it only at its left end.</summary>
    private static List<ValueSource> Owned(List<Column> columns) =>
        columns.ConvertAll(column => new ValueSource(
            column,
            column.Role,
            columns.Count > 1
                ? column.Groups.FirstOrDefault(label => label != "" && ColumnNames.Find(label) != column.Known)
                : column.Ticker
        ));

    /// <summary>A field and a symbol in one name, as in AAPL.Close, Close_AAPL or ('Close', 'AAPL').</summary>
    private static ((Role Role, int) Field, string Symbol)? Split(string name)
    {
        var parts = Joint()
            .Matches(name = name.Length > 200 ? "" : name.Trim('(', ')', '\'', ' '))
            .SelectMany(joint =>
                new[]
                {
                    (Field: name[..joint.Index], Symbol: name[(joint.Index + joint.Length)..]),
                    (Field: name[(joint.Index + joint.Length)..], Symbol: name[..joint.Index]),
                }
            )
            .Select(part => (Field: part.Field.Length > 2 ? ColumnNames.Find(part.Field) : null, part.Symbol))
            .Where(part => part.Field?.Role <= Role.Value && part.Symbol != "")
            .ToList();
        return parts.Count == 0 || parts.MinBy(part => part.Field) is not ({ } field, var symbol)
            ? null
            : (field, symbol);
    }

    private static List<ValueSource> ByShape(List<Column> numeric, KeyColumns keys, ReadReport report)
    {
        var candidates = numeric.FindAll(column => column.Role != Role.Volume || numeric.Count > 6);
        if (
            BarShape.FindClose(numeric.FindAll(column => column.HasNumbers), keys.IsNewestFirst) is { Role: null } close
        )
        {
            report.Found("open, high, low and close known by their values");
            return [new ValueSource(close, Role.Close, null)];
        }

        var withNumbers = candidates.FindAll(column => column.HasNumbers);
        if (
            candidates.Count == 1
            || (
                withNumbers.Count == 1
                && candidates.Except(withNumbers).All(column => column.Name == "" || column.Labels.Count == 0)
            )
        )
        {
            return [new ValueSource(candidates.Count == 1 ? candidates[0] : withNumbers[0], null, null)];
        }

        var wide = candidates.FindAll(column => column.Name != "");
        return wide.Count > 1 && wide[0].Labels.Count > 0 && !IsBars(numeric) && keys.Date is not null
            ? wide.ConvertAll(column => new ValueSource(column, null, column.Name))
            : throw report.Error(
                numeric.Count == 0
                    ? "it has no column of prices or returns."
                    : $"no column is known to hold the close or the return. Pass --column with one of {Column.Titles(numeric)}."
            );
    }

    /// <summary>LOW and OPEN are tickers too, so it takes a good share of such names.</summary>
    private static bool IsBars(List<Column> numeric) =>
        numeric.Count(column => column.Role is Role.OpenHighLow or Role.Volume) is > 1 and var count
        && count * 4 > numeric.Count;

    [GeneratedRegex(@"', '|[._ :|-]+")]
    private static partial Regex Joint();
}
