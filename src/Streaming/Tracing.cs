using System.Diagnostics;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming;

/// <summary>One trace follows a tick from stage to stage, by the W3C <c>traceparent</c> header of each record.</summary>
internal static class Tracing
{
    public const string Name = "RegimeMonitor";
    public const string Header = "traceparent";

    private static readonly ActivitySource Source = new(Name);

    /// <summary>Only a tick begins a trace, so that the sampler decides once for all stages.</summary>
    public static Activity? Start(string name, ActivityKind kind, Received record)
    {
        if (
            !Source.HasListeners()
            || !(
                ActivityContext.TryParse(record.TraceParent, null, isRemote: true, out var parent)
                || record.Topic == Topic.Ticks
            )
        )
        {
            return null;
        }

        var span = Source.StartActivity(name, kind, parent);
        return span is { IsAllDataRequested: true }
            ? span.SetTag("messaging.system", "kafka")
                .SetTag("messaging.destination.name", record.Source.Topic)
                .SetTag("messaging.kafka.offset", record.Source.Offset)
                .SetTag("messaging.kafka.message.key", Symbols.Problem(record.Key) is null ? record.Key : null)
            : span;
    }

    /// <summary>The header for what a record leads to. A process that does not trace passes on the one that it got.</summary>
    public static string? Onward(Activity? span, Received record) =>
        span is { Recorded: true } ? Format(span.Context)
        : ActivityContext.TryParse(record.TraceParent, null, out var parent) ? Format(parent)
        : null;

    /// <summary>Never the feed's own text, since the parser lets any separator pass and a header must not.</summary>
    private static string Format(ActivityContext context) =>
        $"00-{context.TraceId}-{context.SpanId}-{(byte)context.TraceFlags:x2}";
}
