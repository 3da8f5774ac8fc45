using System.Runtime.InteropServices;
using System.Text.Json;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>The few additions to <see cref="BinaryWriter"/> and <see cref="BinaryReader"/> that the internal formats need.</summary>
internal static class Binary
{
    private const int LargestKept = 64 * 1024;

    // Taken while it is in use, since one encoding may call another.
    [ThreadStatic]
    private static BinaryWriter? spare;

    public static byte[] Encode(Action<BinaryWriter> write)
    {
        (var writer, spare) = (spare ?? new BinaryWriter(new MemoryStream()), null);
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        write(writer);
        spare = stream.Capacity <= LargestKept ? writer : null;
        return stream.ToArray();
    }

    public static T Decode<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return read(reader);
    }

    public static bool IsDamage(Exception error) =>
        error
            is IOException
                or InvalidDataException
                or FormatException
                or ArgumentException
                or JsonException
                or ModelException;

    public static void WriteTime(this BinaryWriter writer, DateTime time) => writer.Write(time.Ticks);

    public static DateTime ReadTime(this BinaryReader reader) => new(reader.ReadInt64(), DateTimeKind.Utc);

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadCount()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteBar(this BinaryWriter writer, Bar? bar) => writer.Write(bar?.ToString() ?? "");

    public static Bar? ReadBar(this BinaryReader reader) => Bar.TryParse(reader.ReadString());

    public static void WriteBasket(this BinaryWriter writer, Basket? basket) =>
        writer.Write(JsonSerializer.Serialize(basket));

    public static Basket? ReadBasket(this BinaryReader reader) =>
        reader.ReadString() is not "null" and var json ? JsonSerializer.Deserialize<Basket>(json) : null;

    /// <summary>A damaged count must not turn into a huge allocation.</summary>
    public static int ReadCount(this BinaryReader reader) =>
        reader.Read7BitEncodedInt() is >= 0 and var count && count <= reader.BaseStream.Length
            ? count
            : throw new InvalidDataException("A count is larger than its record.");

    /// <summary>Writes whether an optional part follows, and returns that.</summary>
    public static bool WritePresence(
        this BinaryWriter writer,
        [System.Diagnostics.CodeAnalysis.NotNullWhen(true)] object? part
    )
    {
        writer.Write(part is not null);
        return part is not null;
    }
}
