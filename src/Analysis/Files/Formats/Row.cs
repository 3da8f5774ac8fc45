namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>A row of any format, as trimmed text. A cell past its end is empty.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell == "");

    public int Filled => Cells.Count(cell => cell != "");

    /// <summary>Up to the last cell that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;

    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
