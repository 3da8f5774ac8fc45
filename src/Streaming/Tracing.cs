using System.Diagnostics;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming;

/// <summary>One trace follows a tick from stage to stage, in each record's W3C <c>traceparent</c> header.</summary>
internal static class Tracing
{
    public const string Name = "RegimeMonitor";
    public const string Header = "traceparent";

    private static readonly ActivitySource Source = new(Name);

    /// <summary>Starts a span for the work on a record. Returns null if the record is not traced.</summary>
    public static Activity? Start(string name, ActivityKind kind, Received record)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        // Only a tick begins a trace, so that the sampler decides once for all stages.
        var hasParent = ActivityContext.TryParse(record.TraceParent, traceState: null, isRemote: true, out var parent);
        if (!hasParent && record.Topic != Topic.Ticks)
        {
            return null;
        }

        var span = Source.StartActivity(name, kind, parent);
        if (span is { IsAllDataRequested: true })
        {
            Describe(span, record);
        }

        return span;
    }

    /// <summary>The header for what a record leads to. Without a recorded span, the record's own goes on.</summary>
    public static string? Onward(Activity? span, Received record)
    {
        if (span is { Recorded: true })
        {
            return Format(span.Context);
        }

        return ActivityContext.TryParse(record.TraceParent, traceState: null, out var parent) ? Format(parent) : null;
    }

    private static void Describe(Activity span, Received record)
    {
        var keyIsSymbol = Symbols.Problem(record.Key) is null;
        span.SetTag("messaging.system", "kafka");
        span.SetTag("messaging.destination.name", record.Source.Topic);
        span.SetTag("messaging.kafka.offset", record.Source.Offset);
        span.SetTag("messaging.kafka.message.key", keyIsSymbol ? record.Key : null);
    }

    /// <summary>
    /// The header is written anew and never copied from the feed. The parser accepts any character as a separator, even
    /// one that a header must not hold.
    /// </summary>
    private static string Format(ActivityContext context) =>
        $"00-{context.TraceId}-{context.SpanId}-{(byte)context.TraceFlags:x2}";
}
