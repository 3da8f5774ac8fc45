using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Service;

/// <summary>Stands before every route but the probes.</summary>
internal static class Access
{
    public static void UseAccess(this WebApplication app, AccessSettings access) =>
        app.Use(
            (context, next) =>
            {
                var (request, headers) = (context.Request, context.Response.Headers);
                headers.XContentTypeOptions = "nosniff";
                headers.CacheControl = "no-cache";
                headers.ContentSecurityPolicy =
                    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'none'";
                if (!IsKnown(request.Host.Host, access))
                {
                    return Results
                        .Text(
                            "This host name is not in the setting allowedHosts.\n",
                            statusCode: StatusCodes.Status400BadRequest
                        )
                        .ExecuteAsync(context);
                }

                if (
                    access.Token is { } token
                    && request.Path.Value is not ("/healthz" or "/readyz")
                    && !Matches(Presented(request), token)
                )
                {
                    // Basic makes a browser ask for it, and send it with the event streams too.
                    headers.WWWAuthenticate = "Basic realm=\"Regime Monitor\", charset=\"UTF-8\"";
                    return Results
                        .Text(
                            "Send the token as a bearer token, or as the password with any user name.\n",
                            statusCode: StatusCodes.Status401Unauthorized
                        )
                        .ExecuteAsync(context);
                }

                return next(context);
            }
        );

    /// <summary>A page elsewhere can point its own name at this machine, but not an address, and it does not know the token.</summary>
    private static bool IsKnown(string host, AccessSettings access) =>
        host is ""
        || IPAddress.TryParse(host, out _)
        || access.AllowedHosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase)
        || access is { Token: not null, AllowedHosts: [] };

    private static string Presented(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ', 2) switch
        {
            [var scheme, var token] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
            [var scheme, var pair]
                when scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
                    && System.Buffers.Text.Base64.IsValid(pair) => Encoding
                .UTF8.GetString(Convert.FromBase64String(pair))
                .Split(':', 2)[^1],
            _ => "",
        };

    private static bool Matches(string presented, string token) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(presented)),
            SHA256.HashData(Encoding.UTF8.GetBytes(token))
        );
}
