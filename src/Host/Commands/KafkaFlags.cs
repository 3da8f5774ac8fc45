using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Service;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Commands;

/// <summary>The flags of a command that talks to Kafka. Each stands for the setting of the same name.</summary>
internal sealed partial class KafkaFlags
{
    private readonly Command command;
    private readonly List<Option<string?>> settings = [];
    private readonly Option<string[]?>? properties;

    public KafkaFlags(Command command, bool connects = true)
    {
        this.command = command;
        if (connects)
        {
            Add("--brokers", "The Kafka bootstrap servers.", "HOST:PORT");
            properties = command.Flag<string[]?>("-X", "Any librdkafka property. May be repeated.", "KEY=VALUE");
        }

        Add("--prefix", "Names the monitor's own topics and consumer groups. Default: regime.", "NAME");
        Add("--input-topic", "The topics of the ticks, with commas. Default: market.ticks.", "TOPIC");
        Add("--config", "A JSON file of settings. Flags and REGIME_ variables win over it.", "FILE");
    }

    /// <summary>A stray word in a usage error may be a password, if it is a key=value or if there is a -X.</summary>
    public static string HideValue(string message, string[] arguments) =>
        arguments.Contains("-X")
        && message.StartsWith("Unrecognized", StringComparison.Ordinal)
        && !message.Contains("'--", StringComparison.Ordinal)
            ? "There is a stray argument, which is not shown since it may be a secret. -X takes KEY=VALUE."
            : QuotedAssignment().Replace(message, "'$1=…'");

    public static Task<Cluster> ConnectAsync(MonitorSettings settings, params Topic[] needed) =>
        settings.Kafka.Brokers is null
            ? throw new InputException(
                "This command needs a running broker. Pass --brokers HOST:PORT, or set REGIME_BROKERS. The commands run, demo and broker print their address."
            )
            : Cluster.ConnectAsync(settings.Kafka with { MayCreate = false }, needed, ConsoleLog.Create("kafka"));

    public KafkaFlags Add(string name, string description, string value)
    {
        settings.Add(command.Flag<string?>(name, description, value));
        return this;
    }

    /// <summary>Takes a flag that the command already has for a setting too.</summary>
    public KafkaFlags Add(Option<string?> flag)
    {
        settings.Add(flag);
        return this;
    }

    public MonitorSettings Read(ParseResult parsed)
    {
        var source = Source(parsed);
        var read = MonitorSettings.Read(source);
        foreach (var name in source.UnknownVariables)
        {
            Console.Error.WriteLine($"warning: {name} is not a setting, and is ignored.");
        }

        return read;
    }

    private SettingsSource Source(ParseResult parsed)
    {
        var flags = settings
            .Where(flag => parsed.GetValue(flag) is not null)
            .ToDictionary(flag => KeyOf(flag.Name), parsed.GetValue);
        foreach (var property in (properties is null ? null : parsed.GetValue(properties)) ?? [])
        {
            var (name, value) = property.Split('=', 2) is [{ Length: > 0 } key, var text]
                ? (key, text)
                : throw new InputException("-X takes KEY=VALUE, such as -X security.protocol=SSL.");
            flags["kafka:" + name] = value;
        }

        return new SettingsSource(flags, Environment.GetEnvironmentVariables());
    }

    private static string KeyOf(string flag) =>
        JsonNamingPolicy.CamelCase.ConvertName(
            string.Concat(
                flag.Split('-', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => char.ToUpperInvariant(word[0]) + word[1..])
            )
        );

    [GeneratedRegex("'([^'=]*)=.*'")]
    private static partial Regex QuotedAssignment();
}
