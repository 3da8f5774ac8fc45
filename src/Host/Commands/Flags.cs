using System.CommandLine;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Commands;

/// <summary>Adds a flag to a command and returns it, so that a command declares each in one line.</summary>
internal static class Flags
{
    public static Option<T> Flag<T>(
        this Command command,
        string name,
        string description,
        string? value = null,
        bool required = false
    )
    {
        var option = new Option<T>(name)
        {
            Description = description,
            HelpName = value,
            Required = required,
        };
        command.Add(option);
        return option;
    }

    /// <summary>A flag whose value is read as a setting is, so that both accept the same text and give the same errors.</summary>
    public static Option<T?> Flag<T>(this Command command, string name, string description, ValueSyntax<T> syntax)
        where T : struct
    {
        var option = command.Flag<T?>(name, description, syntax.Placeholder);
        option.CustomParser = result =>
        {
            var value = syntax.TryParse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{name} must be {syntax.Expected}, not '{result.Tokens[0].Value}'.");
            }

            return value;
        };
        return option;
    }

    /// <summary>Likewise, for several values with commas. The flag may be repeated, and a repeated value counts once.</summary>
    public static Option<T[]?> ListFlag<T>(this Command command, string name, string description, ValueSyntax<T> syntax)
        where T : struct
    {
        var option = command.Flag<T[]?>(name, description, "LIST");
        option.CustomParser = result =>
        {
            var items = result
                .Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))
                .ToList();
            if (items.Find(item => syntax.TryParse(item) is null) is { } wrong)
            {
                result.AddError($"{name} has '{wrong}', which is not {syntax.Expected}.");
            }

            return [.. items.Select(syntax.TryParse).OfType<T>().Distinct()];
        };
        return option;
    }

    /// <summary>For a command that always prints JSON, so that a script can pass the flag to any.</summary>
    public static void AcceptJsonFlag(this Command command) =>
        command.Add(new Option<bool>("--json") { Hidden = true });

    public static Argument<string> FileArgument(this Command command, string description)
    {
        var argument = new Argument<string>("FILE") { Description = description };

        // A misspelt flag would otherwise be taken for the file.
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] flag }])
            {
                result.AddError($"Unrecognized option '{flag}'.");
            }
        });
        command.Add(argument);
        return argument;
    }
}
