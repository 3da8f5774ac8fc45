using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints JSON on standard output, one value to a line.</summary>
internal static class JsonLines
{
    private const int BufferBytes = 64 * 1024;

    /// <summary>The conventions of the messages, for any type at all.</summary>
    private static readonly JsonSerializerOptions ByReflection = new(MessageJson.Wire.Options)
    {
        TypeInfoResolver = null,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>Prints messages just as they would be published.</summary>
    public static void Print(IEnumerable<IMessage> messages) => Write(messages.Select(message => message.Encode()));

    /// <summary>Prints results that are never published, and so have no encoding of their own.</summary>
    public static void PrintValues(IEnumerable<object> values) =>
        Write(values.Select(value => JsonSerializer.SerializeToUtf8Bytes(value, ByReflection)));

    private static void Write(IEnumerable<byte[]?> lines)
    {
        using var output = new BufferedStream(Console.OpenStandardOutput(), BufferBytes);
        foreach (var line in lines)
        {
            output.Write(line);
            output.WriteByte((byte)'\n');
        }
    }
}
