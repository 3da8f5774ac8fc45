namespace RegimeMonitor.Analysis.Reports;

/// <summary>A table that can go to a terminal or onto a page.</summary>
internal sealed record TextTable(string Title, string[] Header, string[][] Rows);
