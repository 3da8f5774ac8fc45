using System.CommandLine;
using System.CommandLine.Parsing;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Commands;

/// <summary>Each method adds a flag to a command and returns it, so that the command declares it in one step.</summary>
internal static class Flags
{
    public static Option<T> Flag<T>(
        this Command command,
        string name,
        string description,
        string? placeholder = null,
        bool required = false
    )
    {
        var option = new Option<T>(name)
        {
            Description = description,
            HelpName = placeholder,
            Required = required,
        };
        command.Add(option);
        return option;
    }

    /// <summary>A flag whose value is read as a setting is, so that both accept the same text.</summary>
    public static Option<T?> Flag<T>(this Command command, string name, string description, ValueSyntax<T> syntax)
        where T : struct
    {
        var option = command.Flag<T?>(name, description, syntax.Placeholder);
        option.CustomParser = result => ParseValue(result, name, syntax);
        return option;
    }

    /// <summary>A flag that takes several values with commas. It may be repeated, and each value counts once.</summary>
    public static Option<T[]?> ListFlag<T>(this Command command, string name, string description, ValueSyntax<T> syntax)
        where T : struct
    {
        var option = command.Flag<T[]?>(name, description, "LIST");
        option.CustomParser = result => ParseList(result, name, syntax);
        return option;
    }

    /// <summary>For a command that always prints JSON, so that a script can pass --json to any command.</summary>
    public static void AcceptJsonFlag(this Command command) =>
        command.Add(new Option<bool>("--json") { Hidden = true });

    public static Argument<string> FileArgument(this Command command, string description)
    {
        var argument = new Argument<string>("FILE") { Description = description };
        argument.Validators.Add(RefuseFlagAsFile);
        command.Add(argument);
        return argument;
    }

    public static Argument<string[]> FileArguments(this Command command, string description)
    {
        var argument = new Argument<string[]>("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };
        argument.Validators.Add(RefuseFlagAsFile);
        command.Add(argument);
        return argument;
    }

    private static T? ParseValue<T>(ArgumentResult result, string name, ValueSyntax<T> syntax)
        where T : struct
    {
        var text = result.Tokens[0].Value;
        var value = syntax.TryParse(text);
        if (value is null)
        {
            result.AddError($"{name} must be {syntax.Expected}, not '{text}'.");
        }

        return value;
    }

    private static T[] ParseList<T>(ArgumentResult result, string name, ValueSyntax<T> syntax)
        where T : struct
    {
        var values = new List<T>();
        foreach (var item in result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries)))
        {
            if (syntax.TryParse(item) is not { } value)
            {
                result.AddError($"{name} has '{item}', which is not {syntax.Expected}.");
                break;
            }

            values.Add(value);
        }

        return [.. values.Distinct()];
    }

    /// <summary>The parser takes a word that it does not know for the file, even if it is a misspelt flag.</summary>
    private static void RefuseFlagAsFile(ArgumentResult result)
    {
        if (result.Tokens.FirstOrDefault(word => word.Value.StartsWith("--", StringComparison.Ordinal)) is { } token)
        {
            result.AddError($"Unrecognized option '{token.Value}'.");
        }
    }
}
