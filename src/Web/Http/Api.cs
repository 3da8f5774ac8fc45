using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using RegimeMonitor.Web.Board;

namespace RegimeMonitor.Web.Http;

/// <summary>The HTTP API: how it writes JSON, its routes, and the OpenAPI document that describes them.</summary>
internal static class Api
{
    public static void AddApi(this IServiceCollection services)
    {
        services.ConfigureHttpJsonOptions(ConfigureJson);
        services.AddEndpointsApiExplorer();

        // The source generator that puts documentation comments into the document acts only on a lambda here.
        services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) => SetTitle(document)));
    }

    public static void MapApi(this WebApplication app, MarketBoard board, BoardFeed feed)
    {
        app.MapOpenApi();
        app.MapSymbols(board);
        app.MapAlerts(board);
        app.MapStreams(new EventStreams(board, feed, app.Lifetime.ApplicationStopping));
    }

    private static void ConfigureJson(JsonOptions json)
    {
        json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
    }

    private static Task SetTitle(OpenApiDocument document)
    {
        document.Info.Title = "Regime Monitor";
        return Task.CompletedTask;
    }
}
