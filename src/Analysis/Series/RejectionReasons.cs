namespace RegimeMonitor.Analysis.Series;

/// <summary>The codes by which a rejection names its cause. docs/topics.md explains each.</summary>
internal static class RejectionReasons
{
    public const string Malformed = "malformed";
    public const string TooLarge = "too-large";
    public const string TooDeep = "too-deep";
    public const string BadSymbol = "bad-symbol";
    public const string BadTime = "bad-time";
    public const string BadValue = "bad-value";
    public const string NonPositive = "non-positive";
    public const string Future = "future";
    public const string Late = "late";
    public const string Duplicate = "duplicate";
    public const string BadPrint = "bad-print";
    public const string TooManySymbols = "too-many-symbols";
    public const string UnknownSymbol = "unknown-symbol";
    public const string WrongBar = "wrong-bar";
    public const string WrongBasket = "wrong-basket";
    public const string SetAside = "set-aside";

    public static IReadOnlyList<string> All { get; } =
    [
        Malformed,
        TooLarge,
        TooDeep,
        BadSymbol,
        BadTime,
        BadValue,
        NonPositive,
        Future,
        Late,
        Duplicate,
        BadPrint,
        TooManySymbols,
        UnknownSymbol,
        WrongBar,
        WrongBasket,
        SetAside,
    ];
}
