using System.Text.RegularExpressions;
using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>A column whose name is that of one of a bar's prices.</summary>
/// <param name="Column">The column.</param>
/// <param name="Field">Which price it holds.</param>
/// <param name="Remark">What else the name says, such as the "usd" of High (USD) or the "52w" of High (52w).</param>
internal sealed partial record BarName(Column Column, BarField Field, string Remark)
{
    /// <summary>Reads a label, or the part of one that is not the symbol. It gives null for any other name.</summary>
    public static BarName? Of(Column column, string label)
    {
        var name = Numbering().Replace(label, "");
        var whole = PlainText.Word(name);
        foreach (var spelling in ColumnNames.Spellings(name))
        {
            if (FieldOf(spelling) is { } field)
            {
                return new BarName(column, field, Remark: whole.Replace(spelling, "", StringComparison.Ordinal));
            }
        }

        return null;
    }

    private static BarField? FieldOf(string word) =>
        ColumnNames.RoleOfSpelling(word) switch
        {
            Role.AdjustedClose => BarField.AdjustedClose,
            var role when role.IsPrice() => BarField.Close,
            _ => BarVocabulary.FieldOf(word),
        };

    /// <summary>The start of "2. high", which unlike that of "52 high" only numbers the column.</summary>
    [GeneratedRegex(@"^\d+[.)] *")]
    private static partial Regex Numbering();
}
