namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>A real Kafka cluster that the environment may name, for the tests to use in place of their own.</summary>
internal static class OutsideCluster
{
    /// <summary>The bootstrap servers in <c>REGIME_TEST_BROKERS</c>, or null if it is unset or empty.</summary>
    public static string? Brokers { get; } = ReadBrokers();

    /// <summary>The librdkafka properties in <c>REGIME_TEST_KAFKA</c>, which is written as <c>a=b;c=d</c>.</summary>
    public static Dictionary<string, string> Properties { get; } = ReadProperties();

    public static string NewPrefix() => $"regime-test-{Guid.NewGuid():N}";

    private static string? ReadBrokers()
    {
        var brokers = Environment.GetEnvironmentVariable("REGIME_TEST_BROKERS");
        return string.IsNullOrEmpty(brokers) ? null : brokers;
    }

    private static Dictionary<string, string> ReadProperties()
    {
        var properties = Environment.GetEnvironmentVariable("REGIME_TEST_KAFKA") ?? "";
        return properties
            .Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Select(property => property.Split('=', count: 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
    }
}
