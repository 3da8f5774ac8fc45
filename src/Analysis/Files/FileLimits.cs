namespace RegimeMonitor.Analysis.Files;

/// <summary>docs/files.md states these.</summary>
internal static class FileLimits
{
    public const int LineLength = 1 << 20;
    public const int Columns = 20_000;
    public const int Values = 50_000_000;

    /// <summary>Market data packs to a third or a tenth. Small files may do better than this ratio.</summary>
    public const int Expansion = 100;
    public const long FreeExpansion = 16 << 20;

    /// <summary>JSON that is not a list has to be held whole.</summary>
    public const int JsonDocument = 64 << 20;
}
