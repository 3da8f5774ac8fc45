using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>A server on loopback that keeps what is posted to it.</summary>
internal sealed class Receiver : IDisposable
{
    private readonly WebApplication app;
    private readonly ConcurrentQueue<Post> posts = [];

    public Receiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Loopback.AnyPort);
        builder.Services.AddRoutingCore();
        app = builder.Build();
        app.Run(ReceiveAsync);
        app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => app.Urls.Single();

    /// <summary>Gives the status for a request. A request is kept only once it has been answered.</summary>
    public Func<Post, HttpContext, Task<int>> Answer { get; set; } = (_, _) => Task.FromResult(200);

    public List<Post> All(string path) => [.. posts.Where(post => post.Path == path)];

    public List<Post> Accepted(string path) => All(path).FindAll(post => post.Status == 200);

    public void Dispose() => ((IDisposable)app).Dispose();

    private async Task ReceiveAsync(HttpContext context)
    {
        var request = context.Request;
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);

        // The server reuses a request's headers for the next one, so the post needs a copy.
        var headers = new HeaderDictionary(request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
        var post = new Post(request.Path, headers, body.ToArray(), DateTime.UtcNow);
        context.Response.StatusCode = await Answer(post, context);
        posts.Enqueue(post with { Status = context.Response.StatusCode });
    }
}
