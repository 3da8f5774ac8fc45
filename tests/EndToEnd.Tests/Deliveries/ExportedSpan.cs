using System.Text;

namespace RegimeMonitor.EndToEnd.Tests.Deliveries;

/// <summary>A span as OpenTelemetry exports it. The field numbers are those of its protocol, OTLP.</summary>
internal sealed class ExportedSpan(byte[] message)
{
    public string Trace => Hex(field: 1);

    public string Id => Hex(field: 2);

    /// <summary>The id of the parent span, which is empty for the first span of a trace.</summary>
    public string Parent => Hex(field: 4);

    public string Name => Encoding.UTF8.GetString(Protobuf.Fields(message, number: 5).Single());

    /// <summary>An export groups its spans by resource, and within that by scope.</summary>
    public static IEnumerable<ExportedSpan> AllIn(Post export) =>
        from resource in Protobuf.Fields(export.Bytes, number: 1)
        from scope in Protobuf.Fields(resource, number: 2)
        from span in Protobuf.Fields(scope, number: 2)
        select new ExportedSpan(span);

    private string Hex(int field) => Convert.ToHexStringLower(Protobuf.Fields(message, field).SingleOrDefault() ?? []);
}
