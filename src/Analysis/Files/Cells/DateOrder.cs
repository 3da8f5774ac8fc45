namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>The order of the three numbers in a date such as 03/04/05.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}
