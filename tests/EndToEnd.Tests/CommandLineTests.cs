using System.Net;
using System.Net.Sockets;

namespace RegimeMonitor.EndToEnd.Tests;

public sealed class CommandLineTests
{
    private const string Secret = "hunter2-do-not-print";

    [Fact]
    public void Every_command_has_help_with_an_example()
    {
        var help = Cli.Run("--help").Lines;
        var listing = help.SkipWhile(line => line != "Commands:").Skip(1).TakeWhile(line => line != "");
        var commands = listing.Select(line => line.Trim().Split(' ')[0]).ToList();

        Assert.Contains("demo", commands);
        Assert.All(commands, command =>
        {
            var commandHelp = Cli.Run(command, "--help").Output;
            Assert.Contains($"Example:\n  regime-monitor {command}", commandHelp, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("fit no-such.csv", "no-such.csv cannot be read: there is no such file")]
    [InlineData("fit - --errors cauchy", "--errors must be one of")]
    [InlineData("fit -", "standard input: the file is empty")]
    [InlineData("filter - --parameter x", "Unrecognized")]
    [InlineData("replay", "Required argument missing")]
    [InlineData("watch", "Pass --brokers")]
    [InlineData("run --stages filter", "need --brokers")]
    [InlineData("run --stages filtre", "--stages has 'filtre'")]
    [InlineData("run --brokers 127.0.0.1:1 -X acks=1", "'acks' cannot be set")]
    [InlineData("run -X sasl.password " + Secret, "stray argument")]
    [InlineData("run --bar 7m", "--bar must be a length that divides a day")]
    [InlineData("run --brokers 127.0.0.1:1 -X no.such=1", "no.such")]
    public void A_mistake_exits_with_2_and_names_its_cause(string arguments, string cause)
    {
        using var command = new Cli(Cli.Words(arguments));

        Assert.Equal(2, command.ExitCode);
        Assert.Contains(cause, command.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", command.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, command.Errors, StringComparison.Ordinal);
        Assert.Empty(command.Output);
    }

    [Fact]
    public void A_broker_that_does_not_answer_is_named_and_no_secret_is()
    {
        using var silent = new TcpListener(IPAddress.Loopback, port: 0);
        silent.Start();
        var address = $"{silent.LocalEndpoint}";
        var properties = Cli.Words(
            "-X security.protocol=SASL_PLAINTEXT -X sasl.mechanism=PLAIN -X sasl.username=desk -X debug=all"
        );

        using var run = new Cli(
            ["run", "--brokers", address, .. properties],
            environment: new() { ["REGIME_KAFKA_SASL_PASSWORD"] = Secret, ["REGIME_COLOUR"] = Secret }
        );

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"Cannot reach the Kafka broker at {address}", run.Errors, StringComparison.Ordinal);
        Assert.Contains("sasl.password", run.Errors, StringComparison.Ordinal);
        Assert.Contains("REGIME_COLOUR is not a setting", run.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, run.Output + run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void The_demo_shows_a_change_of_regime_and_stops_on_ctrl_c()
    {
        using var demo = new Cli(["demo", "--urls", Loopback.AnyPort]);

        demo.Line("has entered high volatility");
        demo.Interrupt();

        Assert.Empty(demo.Succeeds().Errors);
        Assert.Contains("SIM-EQUITY", demo.Output, StringComparison.Ordinal);
    }
}
