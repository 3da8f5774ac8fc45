using System.Reflection;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace RegimeMonitor.Web.Http;

/// <summary>Serves the dashboard from this assembly's resources.</summary>
internal static class DashboardFiles
{
    private const string Folder = "dashboard/";
    private const string FrontPage = Folder + "index.html";
    private const int EntityTagBytes = 8;

    private static readonly Assembly Resources = typeof(DashboardFiles).Assembly;

    public static void MapDashboard(this WebApplication app)
    {
        var names = Resources.GetManifestResourceNames();
        foreach (var name in names.Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            var route = name == FrontPage ? "/" : $"/{name}";
            var contentType = $"{MediaTypeOf(name)}; charset=utf-8";
            var tag = EntityTagOf(name);
            app.MapGet(route, () => Results.Stream(Open(name), contentType, entityTag: tag)).ExcludeFromDescription();
        }
    }

    private static Stream Open(string name) => Resources.GetManifestResourceStream(name)!;

    private static string MediaTypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };

    /// <summary>The start of the file's hash, by which a browser can tell that its cached copy is still good.</summary>
    private static EntityTagHeaderValue EntityTagOf(string name)
    {
        using var content = Open(name);
        var hash = SHA256.HashData(content);
        var digits = Convert.ToHexStringLower(hash, 0, EntityTagBytes);
        return new EntityTagHeaderValue($"\"{digits}\"");
    }
}
