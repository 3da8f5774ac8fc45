using System.Net;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>Who may use HTTP. This is not a record, because a record's ToString would print the token.</summary>
internal sealed class AccessSettings(SettingsSection root)
{
    private const int ShortestToken = 16;

    private readonly bool allowAnonymous = root.Value("allowAnonymous", Switch) ?? false;

    public string? Token { get; } = ReadToken(root);

    public IReadOnlyList<string> AllowedHosts { get; } = root.List("allowedHosts") ?? [];

    /// <summary>Refuses to serve other machines without a token, unless the settings allow that.</summary>
    public void CheckFor(IEnumerable<string> urls)
    {
        if (Token is not null || allowAnonymous)
        {
            return;
        }

        var exposed = urls.FirstOrDefault(url => !IsLoopback(url));
        if (exposed is not null)
        {
            throw root.Error(
                "urls",
                $"has {exposed}, which other machines can reach. "
                    + "Set REGIME_TOKEN, or REGIME_ALLOW_ANONYMOUS=true if the network is trusted"
            );
        }
    }

    private static string? ReadToken(SettingsSection root)
    {
        var token = root.Text("token");
        if (token is { Length: < ShortestToken })
        {
            throw root.Error("token", $"must have at least {ShortestToken} characters");
        }

        return token;
    }

    /// <summary>The URL has the form <c>http://host:port</c>. Its host may be a wildcard, which Uri refuses.</summary>
    private static bool IsLoopback(string url)
    {
        var host = url["http://".Length..url.LastIndexOf(':')];
        return host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
    }
}
