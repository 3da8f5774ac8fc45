using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands.Live;

/// <summary>The flags of a command that talks to Kafka. Each stands for the setting of the same name.</summary>
internal sealed class KafkaFlags
{
    private readonly Command command;
    private readonly List<Option<string?>> settingFlags = [];
    private readonly Option<string[]?>? clientProperties;

    /// <param name="command">The command that gets the flags.</param>
    /// <param name="connects">False for a command that always starts a broker of its own.</param>
    public KafkaFlags(Command command, bool connects = true)
    {
        this.command = command;
        if (connects)
        {
            Add("--brokers", "The Kafka bootstrap servers.", "HOST:PORT");
            clientProperties = command.Flag<string[]?>("-X", "Any librdkafka property. May be repeated.", "KEY=VALUE");
        }

        Add("--prefix", "Names the monitor's own topics and consumer groups. Default: regime.", "NAME");
        Add("--input-topic", "The topics of the ticks, with commas. Default: market.ticks.", "TOPIC");
        Add("--config", "A JSON file of settings. Flags and REGIME_ variables win over it.", "FILE");
    }

    /// <summary>Gives the command a flag for one more setting.</summary>
    public void Add(string name, string description, string placeholder) =>
        settingFlags.Add(command.Flag<string?>(name, description, placeholder));

    /// <summary>Lets a flag that the command already has stand for a setting too.</summary>
    public void Share(Option<string?> flag) => settingFlags.Add(flag);

    /// <summary>Reads the settings from these flags, the environment and the config file.</summary>
    public MonitorSettings Read(ParseResult parsed)
    {
        var source = new SettingsSource(GivenSettings(parsed), Environment.GetEnvironmentVariables());
        var settings = MonitorSettings.Read(source);
        foreach (var name in source.UnknownVariables)
        {
            Warnings.Print($"{name} is not a setting, and is ignored.");
        }

        return settings;
    }

    /// <summary>The values on the command line, by the key of their setting.</summary>
    private Dictionary<string, string?> GivenSettings(ParseResult parsed)
    {
        var given = new Dictionary<string, string?>();
        foreach (var flag in settingFlags)
        {
            if (parsed.GetValue(flag) is { } value)
            {
                given[KeyOf(flag.Name)] = value;
            }
        }

        var assignments = clientProperties is null ? null : parsed.GetValue(clientProperties);
        foreach (var assignment in assignments ?? [])
        {
            if (assignment.Split('=', 2) is not [{ Length: > 0 } property, var value])
            {
                throw new InputException("-X takes KEY=VALUE, such as -X security.protocol=SSL.");
            }

            given["kafka:" + property] = value;
        }

        return given;
    }

    /// <summary>The key of --input-topic is inputTopic.</summary>
    private static string KeyOf(string flag)
    {
        var words = flag.Split('-', StringSplitOptions.RemoveEmptyEntries);
        var capitalized = words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]);
        return words[0] + string.Concat(capitalized);
    }
}
