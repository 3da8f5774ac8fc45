using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace RegimeMonitor.Host.Commands;

/// <summary>A command whose help ends with an example. Flags are listed in the order they were added.</summary>
internal abstract class MonitorCommand(string name, string description, string example) : Command(name, description)
{
    private const string ExampleOfRoot = "demo";

    private string Example => example;

    public static void ShowExamplesInHelp(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
    }

    private sealed class HelpWithExample(HelpAction standard) : SynchronousCommandLineAction
    {
        /// <summary>Help is shown even if a required argument is missing.</summary>
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = standard.Invoke(parseResult);
            var example = parseResult.CommandResult.Command is MonitorCommand command ? command.Example : ExampleOfRoot;
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  regime-monitor {example}");
            return exitCode;
        }
    }
}
