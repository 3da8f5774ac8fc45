namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>What a column's name says that it holds. The roles of values come first, in order of preference.</summary>
internal enum Role
{
    AdjustedClose,
    Close,
    Price,
    Mid,
    LogReturn,

    /// <summary>A return that may be a log return or a simple one.</summary>
    Return,
    SimpleReturn,

    /// <summary>A value that may be a price or a return.</summary>
    Value,
    Bid,
    Ask,
    Date,
    Time,
    Symbol,

    /// <summary>A symbol if the column holds text. With numbers it may be anything.</summary>
    Name,
    OpenHighLow,

    /// <summary>A volume, or any other figure that stands beside a price and is not one.</summary>
    Volume,
}
