namespace RegimeMonitor.Analysis.Series;

/// <summary>Why a tick or a set of parameters cannot be used.</summary>
/// <param name="Reason">One of <see cref="RejectionReasons"/>, for programs.</param>
/// <param name="Detail">The cause in words, for people.</param>
internal sealed record Refusal(string Reason, string Detail)
{
    /// <summary>The symbol that a refused message named, if that was a valid one.</summary>
    public string? Symbol { get; init; }
}
