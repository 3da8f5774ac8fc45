namespace RegimeMonitor.Web.Board;

/// <summary>How far the board can be trusted, in the words of the <c>status</c> event.</summary>
internal static class FeedStatus
{
    /// <summary>The topics' past records are still being read, so symbols may be missing or out of date.</summary>
    public const string Loading = "loading";

    public const string Live = "live";

    /// <summary>Kafka cannot be reached, so the figures are out of date.</summary>
    public const string NoBroker = "no-broker";
}
