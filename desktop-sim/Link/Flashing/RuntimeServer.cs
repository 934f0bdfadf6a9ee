using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace NanoUpsampler.Link.Flashing;

/// <summary>
/// The Cloudsmith repositories in which nanoFramework publishes its runtimes. nanoff lists only the last month of them,
/// and cannot fetch an older one without writing it to a board.
/// </summary>
/// <param name="address">Of the list of repositories.</param>
/// <param name="patience">The longest silence.</param>
/// <param name="interrupt">Ends any wait.</param>
internal sealed class RuntimeServer(Uri address, TimeSpan patience, CancellationToken interrupt) : IDisposable
{
    public static readonly Uri Public = new("https://api.cloudsmith.io/v1/packages/net-nanoframework/");

    private const int MostPages = 50;
    private const int MostBytes = 32 << 20;

    private static readonly string[] Repositories = ["nanoframework-images", "nanoframework-images-community-targets"];

    private readonly HttpClient _client = new() { Timeout = Timeout.InfiniteTimeSpan };

    /// <summary>The newest first. Each page is fetched when it is reached.</summary>
    /// <param name="target">The build of the runtime.</param>
    /// <param name="version">Null for all.</param>
    /// <exception cref="LinkException">The server gave no list.</exception>
    public IEnumerable<Listing> List(string target, string? version)
    {
        string query = Uri.EscapeDataString($"name:^{target}${(version is null ? "" : $" version:^{version}$")}");
        return Repositories
            .SelectMany(repository => Enumerable.Range(1, MostPages)
                .Select(page => Page(new Uri(address, $"{repository}/?query={query}&sort=-date&page_size=100&page={page}")))
                .TakeWhile(page => page.Length > 0))
            .SelectMany(page => page.OfType<Listing>()
                .Where(listing => listing.Name == target && listing.Number is not null && (version is null || listing.Version == version))
                .OrderByDescending(listing => listing.Number));
    }

    /// <exception cref="LinkException">It did not come.</exception>
    public byte[] Download(Listing listing) =>
        (listing.Address is { IsAbsoluteUri: true, Scheme: "https" or "http" } file ? Get(file) : null)
            ?? throw new LinkException($"{address.Host} lists runtime {listing.Version}, but does not have it");

    public void Dispose() => _client.Dispose();

    private Listing?[] Page(Uri page)
    {
        try
        {
            // There is no such thing as the page after the last.
            return Get(page) is byte[] json ? JsonSerializer.Deserialize<Listing?[]>(json, JsonSerializerOptions.Web) ?? [] : [];
        }
        catch (JsonException failure)
        {
            throw new LinkException($"{page.Host} answered with something other than a list of runtimes", failure);
        }
    }

    /// <returns>Null if there is nothing at that address.</returns>
    private byte[]? Get(Uri file)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        try
        {
            return GetAsync(file, silence).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException)
        {
            interrupt.ThrowIfCancellationRequested();
            string cause = silence.IsCancellationRequested ? $"no answer in {patience.TotalSeconds:0.#} s" : failure.Message.TrimEnd('.');
            throw new LinkException($"{file.Host} failed: {LineChannel.Printable(cause)}", failure);
        }
    }

    private async Task<byte[]?> GetAsync(Uri file, CancellationTokenSource silence)
    {
        silence.CancelAfter(patience);
        using HttpResponseMessage response = await _client.GetAsync(file, HttpCompletionOption.ResponseHeadersRead, silence.Token);
        if (response.StatusCode == HttpStatusCode.NotFound)
        {
            return null;
        }

        using Stream body = await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(silence.Token);
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (await body.ReadAsync(buffer, silence.Token) is > 0 and int count)
        {
            bytes.Write(buffer, 0, bytes.Length < MostBytes ? count : throw new IOException($"it sent more than {MostBytes >> 20} MB"));
            silence.CancelAfter(patience);
        }

        return bytes.ToArray();
    }

    public sealed record Listing(string? Name, string Version, [property: JsonPropertyName("cdn_url")] Uri? Address)
    {
        /// <summary>Null unless the version is plain numbers, as that of a stable runtime is.</summary>
        [JsonIgnore]
        public Version? Number => System.Version.TryParse(Version, out Version? number) ? number : null;
    }
}
