using System.IO.Compression;

namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>The released command. It is built from git history once, and kept under <c>artifacts</c>.</summary>
internal static class Release
{
    public const string Commit = "6bbeb2f2e9a42804c107b4520759f92b65645365";

    private static readonly TimeSpan BuildLimit = TimeSpan.FromMinutes(15);
    private static readonly string Folder = Path.Combine(Repository.Root, "artifacts", "released", Commit);
    private static readonly Lazy<string> BuiltProgram = new(FindOrBuild);

    /// <summary>The path of the command. In a clone that lacks the commit, the test is skipped.</summary>
    public static string Program => BuiltProgram.Value;

    private static string FindOrBuild()
    {
        if (!Directory.Exists(Folder))
        {
            // The sources lie outside this checkout, so that none of its build settings apply to them.
            using var scratch = new Scratch();
            Export(scratch["sources.zip"]);
            ZipFile.ExtractToDirectory(scratch["sources.zip"], scratch["sources"]);

            // The folder gets its name only when it is complete, so an interrupted build is never used.
            var draft = $"{Folder}.{Environment.ProcessId}";
            Build(Path.Combine(scratch["sources"], "src", "Host"), draft);
            Keep(draft);
        }

        return Path.Combine(Folder, "regime-monitor");
    }

    private static void Export(string archive)
    {
        var git = Child.Tool("git");
        using var lookup = new Child(git, ["-C", Repository.Root, "cat-file", "-e", Commit]);
        Assert.SkipUnless(lookup.ExitCode == 0, $"needs the released commit {Commit} in git history. {lookup.Errors}");

        using var export = new Child(git, ["-C", Repository.Root, "archive", "--output", archive, Commit]);
        export.Succeeds();
    }

    private static void Build(string project, string output)
    {
        string[] arguments =
        [
            "build",
            project,
            "--configuration=Release",
            $"--output={output}",
            "-nodeReuse:false",
            "-p:RunAnalyzers=false",
            "-p:NuGetAudit=false",
            "-p:TreatWarningsAsErrors=false",
        ];
        using var build = new Child(Child.Tool("dotnet"), arguments, environment: ProxyVariables());
        build.WaitForExit(BuildLimit);
        build.Succeeds();
    }

    /// <summary>A child is started without these, but the build may have to download packages.</summary>
    private static Dictionary<string, string> ProxyVariables()
    {
        var names = Environment.GetEnvironmentVariables().Keys.Cast<string>();
        return names.Where(Child.IsProxyVariable).ToDictionary(name => name, ValueOf);

        static string ValueOf(string name) => Environment.GetEnvironmentVariable(name)!;
    }

    private static void Keep(string draft)
    {
        try
        {
            Directory.Move(draft, Folder);
        }
        catch (IOException) when (Directory.Exists(Folder))
        {
            // Another run of the tests has finished the same build first.
            Directory.Delete(draft, recursive: true);
        }
    }
}
