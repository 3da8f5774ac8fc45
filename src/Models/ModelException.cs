using System.Diagnostics.CodeAnalysis;

namespace RegimeMonitor.Models;

/// <summary>Parameters or returns that a model cannot use. The message names the cause.</summary>
/// <param name="message">The cause, as a clause that can follow the name of a file or a symbol.</param>
public sealed class ModelException(string message) : Exception(message)
{
    internal static void Unless([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new ModelException(message);
        }
    }
}
