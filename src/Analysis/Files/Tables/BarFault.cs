namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Why a row's high and low cannot be used.</summary>
internal enum BarFault
{
    None,

    /// <summary>A cell is empty, or has a word or a code for no value.</summary>
    Absent,

    /// <summary>A price is unreadable or not positive, or the high is below the low.</summary>
    Impossible,

    /// <summary>The close is outside them by more than rounding explains.</summary>
    CloseOutside,
}
