using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Host.Terminal;

internal static class JsonLines
{
    private static readonly JsonSerializerOptions Plain = new(MessageJson.Wire.Options)
    {
        TypeInfoResolver = null,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>For results that are no message.</summary>
    public static void PrintValues(IEnumerable<object> values) =>
        Print(values.Select(value => JsonSerializer.SerializeToUtf8Bytes(value, Plain)));

    public static void Print(IEnumerable<IMessage> messages) => Print(messages.Select(message => message.Encode()!));

    private static void Print(IEnumerable<byte[]> lines)
    {
        using var output = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
        foreach (var line in lines)
        {
            output.Write(line);
            output.WriteByte((byte)'\n');
        }
    }
}
