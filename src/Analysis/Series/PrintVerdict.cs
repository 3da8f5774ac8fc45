namespace RegimeMonitor.Analysis.Series;

/// <summary>What a tick has shown about the prices of its bar.</summary>
/// <param name="BadPrint">Set if the price that was waiting has proved wrong.</param>
/// <param name="Jumped">Whether the tick's own price now waits to be borne out.</param>
internal readonly record struct PrintVerdict(Refusal? BadPrint, bool Jumped);
