using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>What the user has said about a file. What is not said is detected.</summary>
internal sealed record ReadOptions
{
    /// <summary>The first date of the returns to keep.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date of the returns to keep.</summary>
    public DateOnly? To { get; init; }

    /// <summary>It selects a symbol in a file of several, and names the symbol of a file that has one.</summary>
    public string? Symbol { get; init; }

    /// <summary>The columns of values, each by its name or by its number from 1.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public ValueKind? Values { get; init; }

    public InputUnit? Unit { get; init; }

    /// <summary>The column of times, by its name or by its number from 1.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The column of symbols, by its name or by its number from 1.</summary>
    public string? SymbolColumn { get; init; }

    /// <summary>A name such as day-first, or a pattern such as ddMMyyyy.</summary>
    public string? DateFormat { get; init; }

    public DecimalMark? Decimal { get; init; }

    /// <summary>The length of the bars to make. Without one, each row gives a return.</summary>
    public Bar? Bar { get; init; }

    /// <summary>The sessions that session bars follow, on the clock of <see cref="Zone"/>.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <inheritdoc cref="TickRules.PrintLimit"/>
    public double? PrintLimit { get; init; } = TickRules.UsualPrintLimit;

    /// <summary>The exchange's time zone, if the user has named it.</summary>
    public TimeZoneInfo? GivenZone { get; init; }

    /// <summary>The zone of the exchange's days, and of any time without an offset.</summary>
    public TimeZoneInfo Zone => GivenZone ?? TimeZoneInfo.Utc;

    /// <summary>Whether only the returns between some dates are wanted.</summary>
    public bool HasRange => From is not null || To is not null;

    /// <summary>Gives each symbol a zone of its own, unless the user has named one for all.</summary>
    public Func<string, TimeZoneInfo>? ZoneOfSymbol { get; init; }

    public ReadOptions For(string symbol) =>
        GivenZone is null && ZoneOfSymbol is not null ? this with { GivenZone = ZoneOfSymbol(symbol) } : this;

    public TickRules ForTicks()
    {
        var hours = new TradingHours
        {
            Zone = Zone.Id,
            Sessions = Sessions,
            Holidays = Holidays,
        };
        return new TickRules(new BarCalendar(Bar, hours), PrintLimit);
    }

    /// <summary>Whether a time in UTC falls on one of the exchange's days that are wanted.</summary>
    public bool IsInRange(DateTime time)
    {
        if (!HasRange)
        {
            return true;
        }

        var date = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(time, Zone));
        return date >= (From ?? DateOnly.MinValue) && date <= (To ?? DateOnly.MaxValue);
    }
}
