using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using RegimeMonitor.Web.Board;
using RegimeMonitor.Web.Http;

namespace RegimeMonitor.Stages.Tests.Web;

public sealed class OpenApiTests
{
    [Fact]
    public async Task The_document_has_its_title_and_describes_schemas_by_their_documentation_comments()
    {
        var cancel = TestContext.Current.CancellationToken;
        await using var app = BuildServer();
        await app.StartAsync(cancel);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        var json = await client.GetStringAsync($"{app.Urls.Single()}/openapi/v1.json", cancel);

        var document = JsonNode.Parse(json);
        var valueAtRisk = document?["components"]?["schemas"]?["HistoryPoint"]?["properties"]?["valueAtRisk"];
        Assert.Equal("Regime Monitor", (string?)document?["info"]?["title"]);
        Assert.Equal("The VaR that was forecast for this return.", (string?)valueAtRisk?["description"]);
    }

    private static WebApplication BuildServer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddApi();

        var app = builder.Build();
        app.MapOpenApi();
        app.MapSymbols(new MarketBoard(totalPoints: 0));
        return app;
    }
}
