using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Service;

/// <summary>Checks the host name of every request, and the token of every request but a health probe.</summary>
internal static class Access
{
    private const string ContentSecurityPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "base-uri 'none'; form-action 'none'";

    public static void UseAccess(this WebApplication app, AccessSettings access) =>
        app.Use((context, next) => Guard(context, next, access));

    private static Task Guard(HttpContext context, RequestDelegate next, AccessSettings access)
    {
        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        headers.ContentSecurityPolicy = ContentSecurityPolicy;

        if (!IsAllowedHost(context.Request.Host.Host, access))
        {
            return Refuse(
                context,
                StatusCodes.Status400BadRequest,
                "This host name is not in the setting allowedHosts.\n"
            );
        }

        if (!IsAuthorized(context.Request, access))
        {
            // The Basic scheme makes a browser ask for the token, and send it with the event streams too.
            headers.WWWAuthenticate = "Basic realm=\"Regime Monitor\", charset=\"UTF-8\"";
            return Refuse(
                context,
                StatusCodes.Status401Unauthorized,
                "Send the token as a bearer token, or as the password with any user name.\n"
            );
        }

        return next(context);
    }

    private static Task Refuse(HttpContext context, int statusCode, string reason) =>
        Results.Text(reason, statusCode: statusCode).ExecuteAsync(context);

    /// <summary>
    /// A page elsewhere can point its own host name at this machine, and so read the monitor through a visitor's
    /// browser. It cannot do that with an IP address, and it does not know the token.
    /// </summary>
    private static bool IsAllowedHost(string host, AccessSettings access)
    {
        var isName = host is not "" && !IPAddress.TryParse(host, out _);
        var reliesOnToken = access is { Token: not null, AllowedHosts: [] };
        if (!isName || reliesOnToken)
        {
            return true;
        }

        return access.AllowedHosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase);
    }

    private static bool IsAuthorized(HttpRequest request, AccessSettings access)
    {
        var isProbe = request.Path.Value is HttpServer.HealthPath or HttpServer.ReadinessPath;
        return access.Token is null || isProbe || AreEqual(PresentedToken(request), access.Token);
    }

    /// <summary>The bearer token, or the password of the Basic scheme. It is empty if there is neither.</summary>
    private static string PresentedToken(HttpRequest request)
    {
        if (request.Headers.Authorization.ToString().Split(' ', 2) is not [var scheme, var credentials])
        {
            return "";
        }

        if (scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return credentials;
        }

        if (scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) && Base64.IsValid(credentials))
        {
            var userAndPassword = Encoding.UTF8.GetString(Convert.FromBase64String(credentials));
            return userAndPassword.Split(':', 2)[^1];
        }

        return "";
    }

    /// <summary>Compares hashes, so that the time taken betrays neither the token's content nor its length.</summary>
    private static bool AreEqual(string presented, string token) =>
        CryptographicOperations.FixedTimeEquals(HashOf(presented), HashOf(token));

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
