using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Host.Terminal;

internal static class JsonLines
{
    public static void Print(IEnumerable<IMessage> messages) => Print(messages.Select(message => message.Encode()!));

    public static void Print(IEnumerable<byte[]> lines)
    {
        using var output = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
        foreach (var line in lines)
        {
            output.Write(line);
            output.WriteByte((byte)'\n');
        }
    }
}
