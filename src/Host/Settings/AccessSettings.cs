using System.Net;
using static RegimeMonitor.Host.Settings.ValueSyntax;

namespace RegimeMonitor.Host.Settings;

/// <summary>Who may use HTTP. It holds a secret, which is why it is no record with a ToString.</summary>
internal sealed class AccessSettings(SettingsSection root)
{
    private const int ShortestToken = 16;

    private readonly bool allowAnonymous = root.Value("allowAnonymous", Switch) ?? false;

    public string? Token { get; } =
        root.Text("token") is var token && token?.Length < ShortestToken
            ? throw root.Error("token", $"must have at least {ShortestToken} characters")
            : token;

    public IReadOnlyList<string> AllowedHosts { get; } = root.List("allowedHosts") ?? [];

    public void CheckFor(IEnumerable<string> urls)
    {
        static bool IsLoopback(string host) =>
            host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        if (
            Token is null
            && !allowAnonymous
            && urls.FirstOrDefault(url => !IsLoopback(url["http://".Length..url.LastIndexOf(':')])) is { } open
        )
        {
            throw root.Error(
                "urls",
                $"has {open}, which other machines can reach. Set REGIME_TOKEN, or REGIME_ALLOW_ANONYMOUS=true if the network is trusted"
            );
        }
    }
}
