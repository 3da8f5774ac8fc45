namespace RegimeMonitor.Streaming.Journal;

/// <summary>How far Ingest has read one input partition, as far as the journal knows.</summary>
/// <param name="Furthest">The furthest tick that has reached any partition of the journal.</param>
/// <param name="SafeOffset">
/// Where reading can resume with nothing lost. After a crash, one journal partition may lack ticks that came before the
/// furthest of another, so this is as far as the least advanced of them has got.
/// </param>
internal sealed record InputTrail(Furthest Furthest, long SafeOffset)
{
    // A journal partition that is further behind than a producer's queue is long was quiet, and has missed nothing.
    private const long MostRecordsInFlight = 100_000;

    /// <param name="journalPartitions">What each partition of the journal has seen.</param>
    public static Dictionary<InputPartition, InputTrail> Of(IEnumerable<Redeliveries> journalPartitions) =>
        journalPartitions
            .SelectMany(FurthestOfEachInput)
            .GroupBy(input => input.From, input => input.Furthest)
            .ToDictionary(input => input.Key, OfInput);

    private static IEnumerable<(InputPartition From, Furthest Furthest)> FurthestOfEachInput(Redeliveries seen) =>
        seen.Inputs.GroupBy(input => input.From, (_, routes) => routes.MaxBy(route => route.Furthest.Offset));

    private static InputTrail OfInput(IEnumerable<Furthest> places)
    {
        var furthest = places.MaxBy(place => place.Offset);
        var leastAdvanced = places.Min(place => place.Offset);
        return new InputTrail(furthest, SafeOffset: Math.Max(leastAdvanced, furthest.Offset - MostRecordsInFlight));
    }
}
