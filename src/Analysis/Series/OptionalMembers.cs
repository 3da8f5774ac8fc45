namespace RegimeMonitor.Analysis.Series;

/// <summary>What a tick may have beside its value. The numbers are part of its stored form.</summary>
[Flags]
internal enum OptionalMembers : byte
{
    None = 0,
    HighLow = 1,
    Range = 2,
    Bid = 4,
    Ask = 8,
    Split = 16,
    Id = 32,
}
