using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Tests;

public sealed class SettingsTests : IDisposable
{
    private readonly string file = Path.GetTempFileName();

    public void Dispose() => File.Delete(file);

    [Fact]
    public void Flags_win_over_variables_which_win_over_the_file()
    {
        var settings = Read(
            """{"prefix":"file","inputTopic":"file","window":500,"kafka":{"sasl.username":"file","client.rack":"file"}}""",
            new()
            {
                ["REGIME_PREFIX"] = "variable",
                ["REGIME_INPUT_TOPIC"] = "variable",
                ["REGIME_KAFKA_SASL_USERNAME"] = "variable",
            },
            new() { ["prefix"] = "flag" }
        );

        Assert.Equal(
            ("flag.states", "variable", (int?)500),
            (
                settings.Kafka.Topics[Topic.States],
                settings.Kafka.Topics[Topic.Ticks],
                settings.Symbols.Default.Refit.Window
            )
        );
        Assert.Equal(
            ("variable", "file"),
            (settings.Kafka.Properties["sasl.username"], settings.Kafka.Properties["client.rack"])
        );
    }

    [Theory]
    [InlineData("""{}""", null, false)]
    [InlineData("""{"preview":"2s"}""", null, false)]
    [InlineData("""{"bar":"30m"}""", null, false)]
    [InlineData("""{"bar":"1h"}""", null, true)]
    [InlineData("""{"bar":"1d","preview":"none"}""", null, false)]
    [InlineData("""{"preview":"2s","symbols":[{"match":"A","bar":"1d"}]}""", 2.0, false)]
    [InlineData("""{"bar":"session","hours":"Mon-Fri 09:30-16:00"}""", 1.0, false)]
    [InlineData("""{"bar":"session","hours":"Mon-Fri 09:30-16:00","preview":"none"}""", null, false)]
    [InlineData("""{"bar":"session","hours":"Mon-Fri 09:30-16:00","symbols":[{"match":"A","bar":"1d"}]}""", null, true)]
    public void Only_session_bars_have_previews_unasked_and_other_long_ones_get_a_hint(
        string json,
        double? seconds,
        bool isHinted
    )
    {
        var symbol = Read(json).Symbols.For("A");

        Assert.Equal(seconds, symbol.Filter.Previews?.Every.TotalSeconds);
        Assert.Equal(isHinted, symbol.Filter.Bar is { } bar && symbol.Preview.MayBeOverlooked(bar));
    }

    [Fact]
    public void Session_bars_need_hours()
    {
        var error = Assert.Throws<InputException>(() => Read("""{"bar":"session"}"""));

        Assert.Contains("needs 'hours'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_first_matching_pattern_overrides_what_it_names()
    {
        var symbols = Read(
            """{"level":0.025,"symbols":[{"match":"BTC*","window":900},{"match":"*","window":300}]}"""
        ).Symbols;

        Assert.Equal(
            (900, 0.025, 300),
            (symbols.For("BTC/USD").Refit.Window, symbols.For("BTC/USD").Filter.Level, symbols.For("btc").Refit.Window)
        );
    }

    [Fact]
    public void An_empty_text_or_array_in_the_file_counts_as_absent()
    {
        var settings = Read("""{"prefix":"","level":"","stages":[]}""");

        Assert.Equal("regime.states", settings.Kafka.Topics[Topic.States]);
        Assert.Equal(0.01, settings.Symbols.Default.Filter.Level);
        Assert.Equal(5, settings.Stages.Count);
    }

    [Fact]
    public void The_addresses_that_kubernetes_gives_a_pod_are_no_settings()
    {
        var settings = Read(
            "{}",
            new()
            {
                ["REGIME_KAFKA_SERVICE_HOST"] = "10.0.0.11",
                ["REGIME_KAFKA_SERVICE_PORT"] = "9092",
                ["REGIME_KAFKA_SERVICE_PORT_TCP_CLIENTS"] = "9092",
                ["REGIME_KAFKA_PORT"] = "tcp://10.0.0.11:9092",
                ["REGIME_KAFKA_PORT_9092_TCP"] = "tcp://10.0.0.11:9092",
                ["REGIME_KAFKA_BOOTSTRAP_PORT_9092_TCP_ADDR"] = "10.0.0.11",
                ["REGIME_SERVICE_HOST"] = "10.0.0.12",
                ["REGIME_WEB_PORT"] = "tcp://10.0.0.12:5080",
                ["REGIME_KAFKA_SASL_KERBEROS_SERVICE_NAME"] = "kafka",
            }
        );

        Assert.Equal(["sasl.kerberos.service.name"], settings.Kafka.Properties.Over([]).Keys);
        Assert.Empty(settings.Source.UnknownVariables);
    }

    [Theory]
    [InlineData("""{"windw":5}""", "there is no setting 'windw'")]
    [InlineData("""{"symbols":[{"match":"*","levle":1}]}""", "there is no setting 'symbols:0:levle'")]
    [InlineData("""{"symbols":[{"window":500}]}""", "'symbols:0:match' is missing")]
    [InlineData("""{"window":"many"}""", "'window' must be a whole number")]
    [InlineData("""{"model":"n-state","errors":"t"}""", "takes 'normal' for its errors")]
    [InlineData(
        """{"baskets":[{"name":"A","members":["A","B"]}]}""",
        "also the name of a basket, a member or a factor"
    )]
    [InlineData("""{"baskets":[{"name":"BOOK","members":["A","B"],"weights":[1]}]}""", "is 1 weight for 2 members")]
    [InlineData("""{"baskets":[{"name":"BOOK","members":["A"],"weights":[1,1]}]}""", "are 2 weights for 1 member.")]
    [InlineData("""{"exitProbability":0.9}""", "must be below the entryProbability")]
    [InlineData("""{"cteLimit":0.05}""", "must be a negative return")]
    [InlineData("""{"hours":["Mon-Fri 9-16"]}""", "is not like Mon-Fri 09:30-16:00")]
    [InlineData("""{"timeZone":"New York"}""", "such as America/New_York")]
    [InlineData("""{"subscriptions":[{"url":"http://127.0.0.1"}]}""", "'subscriptions' must be an object")]
    [InlineData(
        """{"subscriptions":{"desk":{"url":"http://127.0.0.1","secret":"short"}}}""",
        "'subscriptions:desk:secret' must be whsec_"
    )]
    [InlineData("""{"inputTopic":"regime.states"}""", "is one of the monitor's own topics")]
    [InlineData("""{"kafka":{"enable.idempotence":false}}""", "'enable.idempotence' cannot be set")]
    [InlineData("{\n\"kafka\":{\"sasl.password\":hunter2}}", "line 2: this is not valid JSON.")]
    public void A_wrong_setting_is_named(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(json)).Message, StringComparison.Ordinal);

    private MonitorSettings Read(
        string json,
        Dictionary<string, string>? variables = null,
        Dictionary<string, string?>? flags = null
    )
    {
        File.WriteAllText(file, json);
        return MonitorSettings.Read(new SettingsSource(new(flags ?? []) { ["config"] = file }, variables ?? []));
    }
}
