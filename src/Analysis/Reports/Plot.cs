namespace RegimeMonitor.Analysis.Reports;

/// <summary>One series of a chart, with NaN where it has no value.</summary>
internal sealed record Plot(string Name, string Colour, double[] Values, Stroke Stroke = Stroke.Line);
