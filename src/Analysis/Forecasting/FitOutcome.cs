namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A fit that may be published, or the reason why there is none.</summary>
/// <param name="Code">One of <see cref="Codes"/>, which label a metric.</param>
/// <param name="Fit">Set if the fit was accepted.</param>
/// <param name="Reason">Set if it was not.</param>
internal sealed record FitOutcome(string Code, FitDocument? Fit, string? Reason)
{
    public const string Accepted = "accepted";
    public const string Unfittable = "unfittable";
    public const string NotFinite = "not-finite";
    public const string Indistinct = "indistinct";
    public const string Worse = "worse";
    public const string Ambiguous = "ambiguous";
    public const string Failed = "failed";

    public static IReadOnlyList<string> Codes { get; } =
    [Accepted, Unfittable, NotFinite, Indistinct, Worse, Ambiguous, Failed];

    public static FitOutcome Accept(FitDocument fit) => new(Accepted, fit, Reason: null);

    public static FitOutcome Refuse(string code, string reason) => new(code, Fit: null, reason);
}
