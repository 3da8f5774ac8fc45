using RegimeMonitor.Analysis.Files.Formats;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>The start of the first table in a file, below any titles.</summary>
/// <param name="Headers">Its header rows, of which there may be none, one or several.</param>
/// <param name="Sample">Its first rows of data, to judge the columns by.</param>
/// <param name="Index">The place of its first row of data among the rows of the file, from 0.</param>
internal sealed record TableStart(List<Row> Headers, List<Row> Sample, int Index)
{
    /// <summary>A table is looked for, and judged, in this many rows at the head of a file.</summary>
    public const int SampleRows = 400;
}
