using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>A process that a test started. It does not outlive the test.</summary>
internal partial class Child : IDisposable
{
    private const int SigInt = 2;

    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> errors = [];

    // A shell's background job ignores SIGINT, and would pass that on to every process that it starts.
    static Child()
    {
        const int Default = 0,
            Ignored = 1;
        var action = new nint[32];
        if (QuerySignal(SigInt, 0, action) == 0 && action[0] == Ignored)
        {
            SetSignal(SigInt, Default);
        }
    }

    public Child(
        string program,
        IEnumerable<string> arguments,
        string? input = null,
        Dictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start
            .Environment.Keys.Where(name =>
                name.StartsWith("REGIME_", StringComparison.Ordinal)
                || name.StartsWith("OTEL_", StringComparison.Ordinal)
                || name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase)
            )
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        // A child would inherit the embedded broker's sockets, and hold open the connections that an outage closes.
        const int CloseOnExec = 4;
        _ = OperatingSystem.IsLinux() ? MarkDescriptors(3, uint.MaxValue, CloseOnExec) : 0;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
    }

    public List<string> Lines => [.. output];

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    public bool HasExited => process.HasExited;

    /// <summary>The most resident memory so far, in bytes, or 0 once it has ended.</summary>
    public long PeakMemory
    {
        get
        {
            try
            {
                process.Refresh();
                return process.PeakWorkingSet64;
            }
            catch (InvalidOperationException)
            {
                return 0;
            }
        }
    }

    /// <summary>Waits for the process to end.</summary>
    public int ExitCode
    {
        get
        {
            Assert.True(process.WaitForExit(Eventually.Limit), $"The process did not end.\n{Errors}");
            process.WaitForExit();
            return process.ExitCode;
        }
    }

    /// <summary>The path of a tool that the test needs. Without it the test is skipped.</summary>
    public static string Tool(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"needs {name}");
        return path;
    }

    public Child Succeeds()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Output}\n{Errors}");
        return this;
    }

    /// <summary>Waits for the first line of output that has this text.</summary>
    public string Line(string text)
    {
        Eventually.True(
            () => output.Any(line => line.Contains(text, StringComparison.Ordinal)) || (HasExited && ExitCode >= 0),
            () => $"{text}\n{Output}\n{Errors}"
        );
        return output.FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal))
            ?? throw new InvalidOperationException($"It ended without '{text}'.\n{Output}\n{Errors}");
    }

    public void WaitForLog(string text) =>
        Eventually.True(() => Errors.Contains(text, StringComparison.Ordinal), () => $"{text}\n{Errors}");

    public void Interrupt() => Signal(SigInt);

    public void Terminate() => Signal(15);

    public void Freeze() => Signal(OperatingSystem.IsMacOS() ? 17 : 19);

    public void Thaw() => Signal(OperatingSystem.IsMacOS() ? 19 : 18);

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose() => Kill();

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }

    private void Signal(int number) =>
        Assert.True(!HasExited && SendSignal(process.Id, number) == 0, $"The process had ended.\n{Errors}");

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int SendSignal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "close_range")]
    private static partial int MarkDescriptors(uint first, uint last, int flags);

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static partial int QuerySignal(int signal, nint action, [Out] nint[] current);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetSignal(int signal, nint handler);
}
