using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

internal sealed record Post(string Path, IHeaderDictionary Headers, byte[] Bytes, DateTime At, int Status)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;
}

/// <summary>A server on loopback that keeps what is posted to it.</summary>
internal sealed class Receiver : IDisposable
{
    private readonly WebApplication app;
    private readonly ConcurrentQueue<Post> posts = [];

    public Receiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        app = builder.Build();
        app.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            var post = new Post(
                context.Request.Path,
                new HeaderDictionary(context.Request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase)),
                body.ToArray(),
                DateTime.UtcNow,
                0
            );
            context.Response.StatusCode = await Answer(post, context);
            posts.Enqueue(post with { Status = context.Response.StatusCode });
        });
        app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => app.Urls.Single();

    /// <summary>Gives the status for a request.</summary>
    public Func<Post, HttpContext, Task<int>> Answer { get; set; } = (_, _) => Task.FromResult(200);

    public List<Post> All(string path) => [.. posts.Where(post => post.Path == path)];

    public List<Post> Accepted(string path) => All(path).FindAll(post => post.Status == 200);

    public void Dispose() => ((IDisposable)app).Dispose();
}
