namespace RegimeMonitor.EndToEnd.Tests.Deliveries;

/// <summary>Reads just enough of the protobuf wire format to pick fields out of a message with no schema.</summary>
internal static class Protobuf
{
    private enum WireType
    {
        Varint = 0,
        Fixed64 = 1,
        Fixed32 = 5,
    }

    /// <summary>The bytes of each field that has this number.</summary>
    public static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            // A tag has the wire type in its lowest three bits, and the field's number above them.
            var tag = reader.Read7BitEncodedInt();
            var value = ReadValue(reader, (WireType)(tag & 0b111));
            if (tag >> 3 == number)
            {
                yield return value;
            }
        }
    }

    /// <summary>Strings and nested messages, which are all the other types, begin with their length.</summary>
    private static byte[] ReadValue(BinaryReader reader, WireType type) =>
        type switch
        {
            WireType.Varint => BitConverter.GetBytes(reader.Read7BitEncodedInt64()),
            WireType.Fixed64 => reader.ReadBytes(8),
            WireType.Fixed32 => reader.ReadBytes(4),
            _ => reader.ReadBytes(reader.Read7BitEncodedInt()),
        };
}
