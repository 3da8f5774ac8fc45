namespace RegimeMonitor.Analysis.Files;

/// <summary>The limits that keep a damaged or hostile file from using up memory. docs/files.md states them.</summary>
internal static class FileLimits
{
    /// <summary>The most characters in a line, and the most bytes in a JSON record.</summary>
    public const int LineLength = 1 << 20;

    /// <summary>The most cells in a row.</summary>
    public const int Columns = 20_000;

    /// <summary>The most prices or returns in a file.</summary>
    public const int Values = 50_000_000;

    /// <summary>An archive may unpack to this many times its size. Market data packs to a third or a tenth.</summary>
    public const int Expansion = 100;

    /// <summary>An archive may unpack to this many bytes however small it is.</summary>
    public const long FreeExpansion = 16 << 20;

    /// <summary>The most bytes in a JSON document that is not a list, since it has to be held whole.</summary>
    public const int JsonDocument = 64 << 20;
}
