using System.Net;
using System.Net.Sockets;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

internal static class Loopback
{
    // Below the range that the system hands out, so that no other socket takes one before its server has started.
    private static int lastPort = 20_000 + Environment.ProcessId % 100 * 100;

    public static HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>For a server that cannot say which port it was given, or has to come back on the same one.</summary>
    public static string FreeAddress()
    {
        while (true)
        {
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
                probe.Start();
                return $"{probe.LocalEndpoint}";
            }
            catch (SocketException)
            {
                // Taken.
            }
        }
    }

    /// <summary>The status is 0 where nothing listens.</summary>
    public static (int Status, string Body) Get(string url, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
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
