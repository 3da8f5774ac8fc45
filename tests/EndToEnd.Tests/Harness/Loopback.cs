using System.Net;
using System.Net.Sockets;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>Addresses on this machine, and requests to them.</summary>
internal static class Loopback
{
    /// <summary>Has a server listen on whichever port the system gives it.</summary>
    public const string AnyPort = "http://127.0.0.1:0";

    // These ports are below the range that the system hands out, so no other socket takes one before its server has
    // started. Each test process starts in a block of its own.
    private static int lastPort = 20_000 + Environment.ProcessId % 100 * 100;

    public static HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>For a server that cannot say which port it was given, or has to come back on the same one.</summary>
    public static string FreeAddress()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                return $"{probe.LocalEndpoint}";
            }
            catch (SocketException)
            {
                // The port is taken, so the next one is tried.
            }
        }
    }

    /// <summary>The status is 0 where nothing listens.</summary>
    public static (int Status, string Body) Get(string url, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        foreach (var (name, value) in headers)
        {
            request.Headers.Add(name, value);
        }

        try
        {
            using var response = Http.Send(request);
            using var body = new StreamReader(response.Content.ReadAsStream());
            return ((int)response.StatusCode, body.ReadToEnd());
        }
        catch (HttpRequestException error)
        {
            return (0, error.Message);
        }
    }
}
