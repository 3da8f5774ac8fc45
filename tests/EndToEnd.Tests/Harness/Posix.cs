using System.Runtime.InteropServices;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>What the tests need of the operating system that .NET does not offer.</summary>
internal static partial class Posix
{
    public const int SigInt = 2;
    public const int SigTerm = 15;

    public static int SigStop => OperatingSystem.IsMacOS() ? 17 : 19;

    public static int SigCont => OperatingSystem.IsMacOS() ? 19 : 18;

    public static bool TrySignal(int processId, int signal) => SendSignal(processId, signal) == 0;

    /// <summary>A shell's background job ignores SIGINT, and would pass that on to every process it starts.</summary>
    public static void StopIgnoringInterrupts()
    {
        const int DefaultHandler = 0;
        const int IgnoringHandler = 1;

        // This is more room than a struct sigaction takes. Its first member is the handler.
        var action = new nint[32];
        if (QuerySignal(SigInt, action: 0, action) == 0 && action[0] == IgnoringHandler)
        {
            SetSignal(SigInt, DefaultHandler);
        }
    }

    /// <summary>
    /// Without this a child would inherit the embedded broker's sockets, and would hold open the connections that an
    /// outage is meant to close.
    /// </summary>
    public static void KeepDescriptorsFromChildren()
    {
        const uint FirstAfterStandardStreams = 3;
        const int CloseOnExec = 4;
        if (OperatingSystem.IsLinux())
        {
            _ = MarkDescriptors(FirstAfterStandardStreams, uint.MaxValue, CloseOnExec);
        }
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int SendSignal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "close_range")]
    private static partial int MarkDescriptors(uint first, uint last, int flags);

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static partial int QuerySignal(int signal, nint action, [Out] nint[] current);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetSignal(int signal, nint handler);
}
