namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>A row of a file in any format.</summary>
/// <param name="Line">Its number in messages, from 1.</param>
/// <param name="Cells">Its cells as trimmed text.</param>
internal sealed record Row(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell == "");

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => Cells.Count(cell => cell != "");

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;

    /// <summary>A cell outside the row is empty.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
