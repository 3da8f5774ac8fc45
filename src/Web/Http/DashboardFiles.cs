using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace RegimeMonitor.Web.Http;

/// <summary>Serves the dashboard from this assembly's resources.</summary>
internal static class DashboardFiles
{
    private const string Folder = "dashboard/";

    public static void MapDashboard(this WebApplication app)
    {
        var assembly = typeof(DashboardFiles).Assembly;
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        )
        {
            var type = Path.GetExtension(name) switch
            {
                ".html" => "text/html",
                ".css" => "text/css",
                ".svg" => "image/svg+xml",
                _ => "text/javascript",
            };
            using var content = assembly.GetManifestResourceStream(name)!;
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(content), 0, 8)}\"");
            app.MapGet(name == Folder + "index.html" ? "/" : "/" + name, () =>
                    Results.Stream(assembly.GetManifestResourceStream(name)!, type + "; charset=utf-8", entityTag: tag)
                )
                .ExcludeFromDescription();
        }
    }
}
