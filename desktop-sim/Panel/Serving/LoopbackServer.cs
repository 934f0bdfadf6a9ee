using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace NanoUpsampler.Panel.Serving;

/// <summary>
/// A web server on 127.0.0.1 that answers only its own pages. It is Kestrel with no host around it, so no setting in the
/// environment can move it to another address.
/// </summary>
internal sealed class LoopbackServer : IHttpApplication<HttpContext>, IDisposable
{
    private const int LongestBodyBytes = 1024;
    private const int UsualHttpPort = 80;

    // The plots carry their colours in style attributes.
    private const string ContentPolicy =
        "default-src 'self'; style-src-attr 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly KestrelServer _kestrel;
    private readonly RequestDelegate _answer;
    private readonly Action<string> _warn;

    /// <param name="port">0 for any that is free.</param>
    /// <param name="answer">Gets each request that is let in.</param>
    /// <param name="warn">Told of a request that failed.</param>
    /// <exception cref="RefusedException">The port is taken or forbidden.</exception>
    public LoopbackServer(int port, RequestDelegate answer, Action<string> warn)
    {
        (_answer, _warn) = (answer, warn);
        var options = new KestrelServerOptions { AddServerHeader = false, Limits = { MaxRequestBodySize = LongestBodyBytes } };
        options.Listen(IPAddress.Loopback, port);
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        _kestrel = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            _kestrel.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            _kestrel.Dispose();
            string cause = failure.InnerException is AddressInUseException ? "it is in use" : failure.Message;
            throw new RefusedException($"Cannot listen on port {port}: {cause}. Choose another, or 0 for any that is free.");
        }
    }

    public Uri Address => new(_kestrel.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.Single());

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public Task ProcessRequestAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        if (IsForThisServer(context) && IsFromOwnPage(context.Request))
        {
            return _answer(context);
        }

        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        context.Response.ContentType = "text/plain";
        return context.Response.WriteAsync($"The panel answers only its own page, at {Address}\n");
    }

    public void DisposeContext(HttpContext context, Exception? exception)
    {
        if (exception is not (null or OperationCanceledException or IOException))
        {
            _warn($"the panel could not answer a request: {exception}");
        }
    }

    public void Dispose() => _kestrel.Dispose();

    // Another site can point a name of its own at 127.0.0.1, and then counts as this origin in the browser.
    private static bool IsForThisServer(HttpContext context)
    {
        // Request.Host would decode it, and throws for a name that it cannot decode.
        var host = new HostString(context.Request.Headers.Host);
        return host.Host.ToLowerInvariant() is "127.0.0.1" or "localhost" && (host.Port ?? UsualHttpPort) == context.Connection.LocalPort;
    }

    // A browser names the origin of every request that could change something. A script such as curl names none.
    private static bool IsFromOwnPage(HttpRequest request) =>
        request.Headers.Origin.All(origin => $"http://{request.Headers.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase));
}
