namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>The columns that make bars with a column of closes.</summary>
/// <param name="High">The column of highs.</param>
/// <param name="Low">The column of lows.</param>
/// <param name="Open">The column of opens, if there is one.</param>
internal sealed record BarColumns(Column High, Column Low, Column? Open)
{
    /// <summary>The close that belongs to these columns, where they are raw and the one that is read is not.</summary>
    public Column? RawClose { get; init; }

    /// <summary>The close is adjusted, these are not named so, and there is no raw close to scale them by.</summary>
    public bool MayLackAdjustment { get; init; }

    /// <summary>How messages refer to the highs and lows.</summary>
    public string Title => $"{High.Title} and {Low.Title}";
}
