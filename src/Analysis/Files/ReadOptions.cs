using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>What the user has said about a file. What is not said is detected.</summary>
internal sealed record ReadOptions
{
    /// <summary>The first date of the returns to keep.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date of the returns to keep.</summary>
    public DateOnly? To { get; init; }

    /// <summary>Selects in a file of several symbols, and names the one otherwise.</summary>
    public string? Symbol { get; init; }

    public IReadOnlyList<string> Columns { get; init; } = [];

    public ValueKind? Values { get; init; }

    public InputUnit? Unit { get; init; }

    public string? TimeColumn { get; init; }

    public string? SymbolColumn { get; init; }

    public string? DateFormat { get; init; }

    public DecimalMark? Decimal { get; init; }

    public Bar? Bar { get; init; }

    public TimeZoneInfo? GivenZone { get; init; }

    public TimeZoneInfo Zone => GivenZone ?? TimeZoneInfo.Utc;
}

internal enum ValueKind
{
    Prices,
    Returns,
    SimpleReturns,
}

internal enum InputUnit
{
    Fraction,
    Percent,
}

internal enum DecimalMark
{
    Point,
    Comma,
}
