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

    /// <summary>Gives each symbol sessions of its own, and a zone unless the user has named one for all.</summary>
    public Func<string, TradingHours>? HoursOfSymbol { get; init; }

    public TradingHours Hours =>
        new()
        {
            Zone = Zone.Id,
            Sessions = Sessions,
            Holidays = Holidays,
        };

    public ReadOptions For(string symbol)
    {
        if (HoursOfSymbol?.Invoke(symbol) is not { } hours)
        {
            return this;
        }

        return this with
        {
            GivenZone = GivenZone ?? hours.Clock,
            Sessions = hours.Sessions,
            Holidays = hours.Holidays,
        };
    }

    public TickRules ForTicks() => new(new BarCalendar(Bar, Hours), PrintLimit);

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
