namespace RegimeMonitor.Analysis;

/// <summary>
/// A mistake in what the user gave: a flag, a setting or a file. The message names the cause and the way out.
/// </summary>
internal sealed class InputException(string message) : Exception(message);
