using System.Globalization;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>An environment variable that makes a test larger than CI has time for, or varies it.</summary>
internal static class TestSetting
{
    public static int Number(string variable, int fallback)
    {
        var text = Environment.GetEnvironmentVariable(variable);
        return text is null ? fallback : int.Parse(text, CultureInfo.InvariantCulture);
    }
}
