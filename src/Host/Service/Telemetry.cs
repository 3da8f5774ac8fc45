using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Resources;
using RegimeMonitor.Streaming;

namespace RegimeMonitor.Host.Service;

/// <summary>Traces and logs over OTLP, where the standard <c>OTEL_</c> variables name an endpoint.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var variables = new ConfigurationBuilder()
            .AddEnvironmentVariables()
            .Build()
            .AsEnumerable()
            .Where(variable =>
                variable.Key.StartsWith("OTEL_", StringComparison.Ordinal) && !string.IsNullOrEmpty(variable.Value)
            )
            .ToDictionary();
        bool Exports(string signal) =>
            variables.GetValueOrDefault($"OTEL_{signal}_EXPORTER") != "none"
            && (
                variables.ContainsKey("OTEL_EXPORTER_OTLP_ENDPOINT")
                || variables.ContainsKey($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")
            );
        if (!Exports("TRACES") && !Exports("LOGS"))
        {
            return;
        }

        builder.Configuration.AddInMemoryCollection(variables);
        builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(
            (category, level) =>
                Exports("LOGS")
                && level
                    >= (
                        category?.StartsWith("Microsoft", StringComparison.Ordinal) == true
                            ? LogLevel.Warning
                            : LogLevel.Information
                    )
        );
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("regime-monitor").AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(Exports("TRACES") ? [Tracing.Name] : []))
            .WithLogging(_ => { }, logs => logs.IncludeFormattedMessage = true)
            .UseOtlpExporter();
    }
}
