using System.Collections.Concurrent;
using System.Diagnostics;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>A process that a test started. Disposing of it kills it, so that it does not outlive the test.</summary>
internal class Child : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> errors = [];

    static Child() => Posix.StopIgnoringInterrupts();

    /// <summary>Starts the program, and gives it <paramref name="input"/> as the whole of its standard input.</summary>
    public Child(
        string program,
        IEnumerable<string> arguments,
        string? input = null,
        Dictionary<string, string>? environment = null
    )
    {
        Posix.KeepDescriptorsFromChildren();
        process = Process.Start(StartInfo(program, arguments, environment ?? []))!;
        CollectOutput();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
    }

    /// <summary>The lines of standard output so far.</summary>
    public List<string> Lines => [.. output];

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    public bool HasExited => process.HasExited;

    /// <summary>The most resident memory so far, in bytes, or 0 once the process has ended.</summary>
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

    /// <summary>The processor time that all its threads have used so far.</summary>
    public TimeSpan ProcessorTime
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime;
        }
    }

    /// <summary>Waits for the process to end.</summary>
    public int ExitCode
    {
        get
        {
            WaitForExit(Eventually.Limit);
            return process.ExitCode;
        }
    }

    /// <summary>The path of a tool that the test needs. Without it the test is skipped.</summary>
    public static string Tool(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"needs {name}");
        return path;
    }

    public static bool IsProxyVariable(string name) => name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase);

    public void WaitForExit(TimeSpan limit)
    {
        Assert.True(process.WaitForExit(limit), $"The process did not end.\n{Errors}");

        // Only the wait with no limit also waits for the last lines of output.
        process.WaitForExit();
    }

    /// <summary>Waits for the process to end, which it must do with exit code 0.</summary>
    public Child Succeeds()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Output}\n{Errors}");
        return this;
    }

    /// <summary>Waits for the first line of standard output that has this text.</summary>
    public string Line(string text)
    {
        Eventually.True(() => FindLine(text) is not null || HasExited, () => $"{text}\n{Output}\n{Errors}");
        if (HasExited)
        {
            // The line may be among the last ones, which are read only after the process has ended.
            WaitForExit(Eventually.Limit);
        }

        return FindLine(text) ?? throw new InvalidOperationException($"It ended without '{text}'.\n{Output}\n{Errors}");
    }

    /// <summary>Waits until standard error has this text.</summary>
    public void WaitForLog(string text) =>
        Eventually.True(() => Errors.Contains(text, StringComparison.Ordinal), () => $"{text}\n{Errors}");

    public void Interrupt() => Signal(Posix.SigInt);

    public void Terminate() => Signal(Posix.SigTerm);

    public void Freeze() => Signal(Posix.SigStop);

    public void Thaw() => Signal(Posix.SigCont);

    /// <summary>Sends SIGKILL, which leaves the process no chance to finish anything.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose() => Kill();

    private static ProcessStartInfo StartInfo(
        string program,
        IEnumerable<string> arguments,
        Dictionary<string, string> environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(WouldSwayTheTest).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static bool WouldSwayTheTest(string variable) =>
        variable.StartsWith("REGIME_", StringComparison.Ordinal)
        || variable.StartsWith("OTEL_", StringComparison.Ordinal)
        || IsProxyVariable(variable);

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }

    private void CollectOutput()
    {
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    private string? FindLine(string text) =>
        output.FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));

    private void Signal(int signal)
    {
        var isDelivered = !HasExited && Posix.TrySignal(process.Id, signal);
        Assert.True(isDelivered, $"The process had ended.\n{Errors}");
    }
}
