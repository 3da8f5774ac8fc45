using System.Runtime.InteropServices;
using System.Text.Json;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>What the stored formats need beyond <see cref="BinaryWriter"/> and <see cref="BinaryReader"/>.</summary>
internal static class Binary
{
    private const int LargestKeptBuffer = 64 * 1024;

    // Each thread reuses one writer. It is taken from here while in use, since one encoding may call another.
    [ThreadStatic]
    private static BinaryWriter? spare;

    public static byte[] Encode(Action<BinaryWriter> write)
    {
        var writer = spare ?? new BinaryWriter(new MemoryStream());
        spare = null;

        var buffer = (MemoryStream)writer.BaseStream;
        buffer.SetLength(0);
        write(writer);

        spare = buffer.Capacity <= LargestKeptBuffer ? writer : null;
        return buffer.ToArray();
    }

    public static T Decode<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return read(reader);
    }

    /// <summary>Whether reading threw this because the bytes are damaged.</summary>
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

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var count = reader.ReadCount();
        var items = new List<T>(count);
        for (var i = 0; i < count; i++)
        {
            items.Add(read());
        }

        return items;
    }

    public static void WriteBar(this BinaryWriter writer, Bar? bar) => writer.Write(bar?.ToString() ?? "");

    public static Bar? ReadBar(this BinaryReader reader) => Bar.TryParse(reader.ReadString());

    public static void WriteBasket(this BinaryWriter writer, Basket? basket) =>
        writer.Write(JsonSerializer.Serialize(basket));

    public static Basket? ReadBasket(this BinaryReader reader)
    {
        // Most symbols have no basket, and a restore is quicker if they skip the parser.
        var json = reader.ReadString();
        return json == "null" ? null : JsonSerializer.Deserialize<Basket>(json);
    }

    /// <summary>Reads how many items follow. A damaged count must not turn into a huge allocation.</summary>
    public static int ReadCount(this BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        if (count < 0 || count > reader.BaseStream.Length)
        {
            throw new InvalidDataException("A count is larger than its record.");
        }

        return count;
    }
}
