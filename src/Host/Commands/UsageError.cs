using System.CommandLine;
using System.Text.RegularExpressions;

namespace RegimeMonitor.Host.Commands;

/// <summary>Words the error for a command line that cannot be parsed, without repeating a password from it.</summary>
internal static partial class UsageError
{
    public static string Describe(ParseResult parsed, string[] arguments)
    {
        var problems = parsed.Errors.Select(error => HideSecrets(error.Message, arguments)).Distinct();
        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "--help" : $"{command.Name} --help";
        return $"{string.Join(' ', problems)} See regime-monitor {help}.";
    }

    /// <summary>The value of a key=value may be a password. So may any stray word, where -X is in use.</summary>
    private static string HideSecrets(string message, string[] arguments)
    {
        var isUnrecognized = message.StartsWith("Unrecognized", StringComparison.Ordinal);
        var quotesAFlag = message.Contains("'--", StringComparison.Ordinal);
        if (isUnrecognized && !quotesAFlag && arguments.Contains("-X"))
        {
            return "There is a stray argument, which is not shown since it may be a secret. -X takes KEY=VALUE.";
        }

        return QuotedAssignment().Replace(message, "'$1=…'");
    }

    [GeneratedRegex("'([^'=]*)=.*'")]
    private static partial Regex QuotedAssignment();
}
