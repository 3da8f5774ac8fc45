using System.Runtime.CompilerServices;

namespace RegimeMonitor.Streaming.Tests.Loop.Harness;

internal static class Wait
{
    /// <summary>This is far longer than anything takes. It only keeps a broken test from hanging.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    public static void Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        Assert.True(SpinWait.SpinUntil(condition, Limit), $"Never true: {text}");
}
