using System.Text.Json;
using Microsoft.AspNetCore.Http;
using NanoUpsampler.Link;
using NanoUpsampler.Panel.Display;
using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Panel.Serving;

/// <summary>What the page asks for: its files, the next frame, and the change of a control.</summary>
/// <param name="board">The board, real or virtual.</param>
/// <param name="generator">Null for a board that has a generator of its own.</param>
internal sealed class Routes(BoardFollower board, Generator? generator)
{
    private readonly Pictures _pictures = new();

    public async Task Answer(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        try
        {
            await ((request.Method, request.Path.Value) switch
            {
                ("GET", "/") => SendFile(response, "index.html", "text/html"),
                ("GET", "/panel.css") => SendFile(response, "panel.css", "text/css"),
                ("GET", "/panel.js") => SendFile(response, "panel.js", "text/javascript"),
                ("GET", "/controls.js") => SendFile(response, "controls.js", "text/javascript"),
                ("GET", "/icon.svg") => SendFile(response, "icon.svg", "image/svg+xml"),
                ("GET", "/frame") => SendJson(response, NextFrame(request.Query)),
                ("POST", "/control") => ChangeControl(request, response),
                _ => Refuse(response, StatusCodes.Status404NotFound, "There is no such page."),
            });
        }
        catch (RefusedException refusal)
        {
            await Refuse(response, StatusCodes.Status422UnprocessableEntity, refusal.Message);
        }
        catch (LinkException loss)
        {
            await Refuse(response, StatusCodes.Status503ServiceUnavailable, loss.Message);
        }
    }

    private static async Task SendFile(HttpResponse response, string name, string mediaType)
    {
        response.ContentType = $"{mediaType}; charset=utf-8";
        await using Stream file = typeof(Routes).Assembly.GetManifestResourceStream(name)!;
        await file.CopyToAsync(response.Body);
    }

    private static Task SendJson(HttpResponse response, object value) => response.WriteAsJsonAsync(value, JsonSerializerOptions.Web);

    private static Task Refuse(HttpResponse response, int status, string refusal)
    {
        response.StatusCode = status;
        return SendJson(response, new { refusal });
    }

    // Only JSON is taken, which a form on another site cannot send.
    private static async Task<Change?> ReadChange(HttpRequest request)
    {
        try
        {
            return request.HasJsonContentType()
                ? await JsonSerializer.DeserializeAsync<Change>(request.Body, JsonSerializerOptions.Web)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private Frame NextFrame(IQueryCollection query)
    {
        BoardState state = board.State;
        Picture? picture = Guid.TryParse(query["frozen"], out Guid frozen) ? _pictures.Frozen(frozen)
            : state.Codes is null ? null
            : _pictures.Live(state.Codes);
        return new Frame(state, generator, picture, View.Parse(name => query[name]));
    }

    private async Task ChangeControl(HttpRequest request, HttpResponse response)
    {
        if (await ReadChange(request) is not { Name: string name, Value: string value })
        {
            await Refuse(response, StatusCodes.Status400BadRequest, """Send JSON such as {"name": "factor", "value": "4"}.""");
            return;
        }

        if (generator?.TrySet(name, value) is not true)
        {
            await (name == "save" ? board.Save() : board.Do(BoardControls.Command(name, value.Trim(), board.State.Status.HighestRateHz)));
        }

        await SendJson(response, new { });
    }

    private sealed record Change(string? Name, string? Value);
}
