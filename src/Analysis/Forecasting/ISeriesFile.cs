using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A file of prices or returns. Whoever supplies it opens it, and tells the user how it was read.</summary>
internal interface ISeriesFile
{
    /// <summary>The file as the user named it.</summary>
    string Path { get; }

    /// <summary>The name of a portfolio of all its symbols.</summary>
    string Stem { get; }

    /// <summary>False for a pipe.</summary>
    bool CanBeReadTwice { get; }

    List<FileSeries> Read(ReadOptions options);
}
