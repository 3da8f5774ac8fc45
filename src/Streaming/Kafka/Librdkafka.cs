using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>The way into librdkafka for what Confluent.Kafka does not offer.</summary>
internal static partial class Librdkafka
{
    public const string Name = "librdkafka";

    static Librdkafka() => NativeLibrary.SetDllImportResolver(typeof(Librdkafka).Assembly, (_, _, _) => Loaded());

    /// <summary>The partition that a producer of the monitor gives to a record with this key.</summary>
    public static int PartitionOf(string key, int partitions)
    {
        var bytes = Encoding.UTF8.GetBytes(key);
        return Murmur2(topic: nint.Zero, bytes, (nuint)bytes.Length, partitions, nint.Zero, nint.Zero);
    }

    /// <summary>
    /// The build of librdkafka that Confluent.Kafka has loaded. Its package holds several, and only the one that it
    /// chose is known to load on this system.
    /// </summary>
    public static nint Loaded()
    {
        // Asking for the version makes Confluent.Kafka load the library.
        _ = Library.VersionString;
        using var process = Process.GetCurrentProcess();
        var module = process
            .Modules.Cast<ProcessModule>()
            .FirstOrDefault(module => module.ModuleName.Contains(Name + ".", StringComparison.Ordinal));

        // macOS lists no modules, and has one build, which the default search finds.
        return module is null ? nint.Zero : NativeLibrary.Load(module.FileName);
    }

    [LibraryImport(Name, EntryPoint = "rd_kafka_msg_partitioner_murmur2")]
    private static partial int Murmur2(
        nint topic,
        byte[] key,
        nuint keyLength,
        int partitions,
        nint topicOpaque,
        nint messageOpaque
    );
}
