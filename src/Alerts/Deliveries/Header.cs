namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>A header of an HTTP request.</summary>
internal readonly record struct Header(string Name, string Value);
