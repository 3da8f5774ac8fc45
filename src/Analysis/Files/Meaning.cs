using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Whether a file's numbers are prices or returns, and in what unit.</summary>
/// <param name="Kind">What the numbers are.</param>
/// <param name="Unit">The unit of returns, which is a fraction if none is known. Prices have none.</param>
internal sealed record Meaning(ValueKind Kind, InputUnit? Unit)
{
    /// <summary>The reason to skip a row for which <see cref="LogReturn"/> gives null.</summary>
    public const string OutOfRange = "the return is a total loss, or is larger than 1e6";

    public bool IsPrice => Kind == ValueKind.Prices;

    /// <summary>How messages refer to the numbers.</summary>
    public string Description
    {
        get
        {
            if (IsPrice)
            {
                return "prices";
            }

            var returns = Kind == ValueKind.Returns ? "log returns" : "simple returns";
            return Unit == InputUnit.Percent ? $"{returns} in percent" : returns;
        }
    }

    /// <summary>Whether a cell had no number, or one of the codes that vendors write for none.</summary>
    public static bool IsMissing(double value) => value is double.NaN or -99.99 or -999 or -9999;

    /// <summary>A file's return as a log return and a fraction, or null if that is out of range.</summary>
    public static double? LogReturn(double value, ValueKind? kind, InputUnit? unit)
    {
        var fraction = unit == InputUnit.Percent ? value / 100 : value;
        var log = kind == ValueKind.SimpleReturns ? Math.Log(1 + fraction) : fraction;
        return Math.Abs(log) <= Tick.MaxReturn ? log : null;
    }

    /// <summary>The price or log return that a number stands for, or else the reason why there is none.</summary>
    public (double Value, string? Problem) Convert(double value)
    {
        if (IsMissing(value))
        {
            return (0, "the value is missing");
        }

        if (IsPrice)
        {
            return value > 0 ? (value, null) : (0, "the price is not positive");
        }

        return LogReturn(value, Kind, Unit) is { } log ? (log, null) : (0, OutOfRange);
    }
}
