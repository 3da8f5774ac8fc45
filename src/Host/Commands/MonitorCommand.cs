using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace RegimeMonitor.Host.Commands;

/// <summary>A command whose help ends with an example.</summary>
internal abstract class MonitorCommand(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    public static void ShowExamplesInHelp(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
    }

    private sealed class HelpWithExample(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = standard.Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Example:\n  regime-monitor {(parseResult.CommandResult.Command as MonitorCommand)?.Example ?? "demo"}"
            );
            return exitCode;
        }
    }
}
