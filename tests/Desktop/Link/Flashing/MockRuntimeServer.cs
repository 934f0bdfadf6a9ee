using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>Answers on loopback as Cloudsmith answers nanoff, with two packages on a page.</summary>
internal sealed class MockRuntimeServer : IDisposable
{
    private readonly WebApplication _app;

    public MockRuntimeServer()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(context => (Fault ?? Serve)(context));
        _app.StartAsync().Wait();
        Address = new Uri(_app.Urls.Single());
    }

    public Uri Address { get; }

    public string Repository { get; set; } = "nanoframework-images";

    /// <summary>Those of ESP32_REV0, the last to be uploaded first.</summary>
    public List<(string Version, byte[] Zip)> Packages { get; } = [];

    public List<string> Downloads { get; } = [];

    public int Requests { get; private set; }

    /// <summary>Answers every request in the server's place.</summary>
    public RequestDelegate? Fault { get; set; }

    public void Dispose() => ((IDisposable)_app).Dispose();

    private Task Serve(HttpContext context)
    {
        Requests++;
        if (context.Request.Path.Value?.Split('/') is ["", "files", var version])
        {
            Downloads.Add(version);
            return context.Response.Body.WriteAsync(Packages.Single(package => package.Version == version).Zip).AsTask();
        }

        Match query = Regex.Match(context.Request.Query["query"].ToString(), @"^name:\^ESP32_REV0\$( version:(?<version>\S+))?$");
        int page = int.Parse(context.Request.Query["page"].ToString(), CultureInfo.InvariantCulture);
        var listed = Packages
            .Where(package => query.Success && Regex.IsMatch(package.Version, query.Groups["version"].Value))
            .Where(_ => context.Request.Path == $"/{Repository}/")
            .Select(package => new { name = "ESP32_REV0", version = package.Version, cdn_url = $"{Address}files/{package.Version}" })
            .Chunk(2)
            .ElementAtOrDefault(page - 1);
        context.Response.StatusCode = listed is null && page > 1 ? 404 : 200;
        return context.Response.WriteAsJsonAsync<object>(listed is null && page > 1 ? new { detail = "Invalid page." } : listed ?? []);
    }
}
