namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Groups of roles. A column whose name is unknown has no role, and is in none of them.</summary>
internal static class Roles
{
    /// <summary>Whether it is a price that returns can be taken from.</summary>
    public static bool IsPrice(this Role? role) => role <= Role.Mid;

    public static bool IsPriceOrReturn(this Role? role) => role <= Role.Value;

    public static bool IsDateOrTime(this Role? role) => role is Role.Date or Role.Time;
}
