using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Resources;
using RegimeMonitor.Streaming;

namespace RegimeMonitor.Host.Service;

/// <summary>Exports traces and logs over OTLP, if the standard <c>OTEL_</c> variables name an endpoint.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var variables = ReadVariables();
        var exportsTraces = IsExported("TRACES", variables);
        var exportsLogs = IsExported("LOGS", variables);
        if (!exportsTraces && !exportsLogs)
        {
            return;
        }

        // The exporter looks for its variables in the builder's configuration, which reads no environment.
        builder.Configuration.AddInMemoryCollection(variables);
        builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(
            (category, level) => exportsLogs && level >= LowestExportedLevel(category)
        );

        string[] traceSources = exportsTraces ? [Tracing.Name] : [];
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("regime-monitor").AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(traceSources))
            .WithLogging(configureBuilder: null, logs => logs.IncludeFormattedMessage = true)
            .UseOtlpExporter();
    }

    private static Dictionary<string, string?> ReadVariables()
    {
        var environment = new ConfigurationBuilder().AddEnvironmentVariables().Build();
        return environment
            .AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal))
            .Where(variable => !string.IsNullOrEmpty(variable.Value))
            .ToDictionary();
    }

    private static bool IsExported(string signal, Dictionary<string, string?> variables)
    {
        var isTurnedOff = variables.GetValueOrDefault($"OTEL_{signal}_EXPORTER") == "none";
        var hasEndpoint =
            variables.ContainsKey("OTEL_EXPORTER_OTLP_ENDPOINT")
            || variables.ContainsKey($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT");
        return hasEndpoint && !isTurnedOff;
    }

    private static LogLevel LowestExportedLevel(string? category)
    {
        var isFromFramework = category is not null && category.StartsWith("Microsoft", StringComparison.Ordinal);
        return isFromFramework ? LogLevel.Warning : LogLevel.Information;
    }
}
