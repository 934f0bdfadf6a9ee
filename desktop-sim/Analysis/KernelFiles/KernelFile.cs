using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Analysis;

/// <summary>One integer table as JSON. Every version that was ever written must keep opening.</summary>
internal static partial class KernelFile
{
    public const string Format = "nanoupsampler-kernel";
    public const int Version = 1;

    private const int MaxNameLength = 255;

    /// <summary>Whether the text is meant as a kernel file, sound or not. A list in braces has no quoted keys.</summary>
    public static bool Resembles(string text) => Signs().IsMatch(text);

    /// <param name="table">The kernel.</param>
    /// <param name="design">How it was made, for people to read. Loading ignores it.</param>
    public static string Write(KernelTable table, object? design = null)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("version", Version);
            json.WriteString("name", table.Name);
            json.WriteNumber("factor", table.Factor);
            json.WriteNumber("taps", table.Taps);
            json.WriteNumber("one", KernelTable.One);
            json.WriteNumber("delay", table.DelayHalves / 2.0);
            json.WriteBoolean("passesDc", table.PassesDc);
            if (design is not null)
            {
                json.WritePropertyName("design");
                JsonSerializer.Serialize(json, design, JsonSerializerOptions.Web);
            }

            json.WritePropertyName("impulse");
            json.WriteRawValue($"[\n{TableText.Rows(table, "    ")}\n  ]");
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    /// <exception cref="RefusedException">It is damaged, is of a later version, or holds a table that cannot work.</exception>
    public static KernelTable Parse(string text)
    {
        try
        {
            var syntax = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using var document = JsonDocument.Parse(text, syntax with { AllowDuplicateProperties = false });
            return Parse(document.RootElement);
        }
        catch (JsonException failure)
        {
            throw Damaged(
                !text.TrimEnd().EndsWith('}') ? "its JSON is cut short, or has something after its end"
                : failure.LineNumber is long line ? $"line {line + 1} is not valid JSON"
                : "a key appears twice");
        }
        catch (InvalidOperationException)
        {
            throw Damaged("it holds text that is not valid Unicode");
        }
    }

    private static KernelTable Parse(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format) || format.ToString() != Format)
        {
            throw new RefusedException($"It is JSON, but not a kernel file: \"format\" is not \"{Format}\". "
                + "'upsampler design' and 'upsampler table --json' write one.");
        }

        int version = Whole(root, "version");
        if (version != Version)
        {
            throw version < 1 ? Damaged($"there is no version {version}") : new RefusedException(
                $"It is a kernel file of version {version}, and this upsampler reads up to version {Version}. Update upsampler.");
        }

        if (Whole(root, "one") != KernelTable.One)
        {
            throw Damaged($"\"one\" must be {KernelTable.One}");
        }

        int[] impulse = [.. Member(root, "impulse", JsonValueKind.Array).EnumerateArray().Select(Weight)];
        var table = new KernelTable(Name(root), Whole(root, "factor"), impulse, DelayHalves(root));
        CheckClaims(root, table);
        return table;
    }

    // These optional keys repeat what the weights say, so they show a weight that was lost or changed.
    private static void CheckClaims(JsonElement root, KernelTable table)
    {
        if (root.TryGetProperty("taps", out _) && Whole(root, "taps") is int taps && taps != table.Taps)
        {
            throw Damaged($"\"taps\" is {taps}, but {table.Length} weights at factor {table.Factor} are {table.Taps} taps a phase");
        }

        if (root.TryGetProperty("passesDc", out JsonElement claim) && claim.ValueKind == JsonValueKind.True && !table.PassesDc)
        {
            throw Damaged("its phases do not sum to \"one\", as \"passesDc\" says they do. "
                + "If you changed the weights on purpose, remove that key");
        }
    }

    private static string Name(JsonElement root) =>
        Member(root, "name", JsonValueKind.String).GetString() is { Length: > 0 and <= MaxNameLength } name ? KernelText.Printable(name)
        : throw Damaged($"\"name\" must have 1 to {MaxNameLength} characters");

    private static int DelayHalves(JsonElement root) => AsInteger(2 * Member(root, "delay", JsonValueKind.Number).GetDouble())
        ?? throw Damaged("\"delay\" must be a whole or half number of outputs, within the impulse");

    private static int Weight(JsonElement weight, int index)
    {
        double value = weight.ValueKind == JsonValueKind.Number ? weight.GetDouble() : double.NaN;
        return Math.Abs(value) > KernelTable.MaxPhaseGain * KernelTable.One
            ? throw new RefusedException(
                $"The kernel could overflow: weight {index + 1} is more than {KernelTable.MaxPhaseGain} times \"one\". Scale it down.")
            : AsInteger(value)
                ?? throw Damaged($"weight {index + 1} of \"impulse\" is {KernelText.Excerpt(weight.GetRawText())}, not a whole number");
    }

    private static int Whole(JsonElement root, string key) =>
        AsInteger(Member(root, key, JsonValueKind.Number).GetDouble()) ?? throw Damaged($"\"{key}\" is not a whole number in its range");

    private static int? AsInteger(double value) => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue ? (int)value : null;

    private static JsonElement Member(JsonElement root, string key, JsonValueKind kind) =>
        !root.TryGetProperty(key, out JsonElement value) ? throw Damaged($"it has no \"{key}\"")
        : value.ValueKind != kind ? throw Damaged($"\"{key}\" must be a JSON {kind.ToString().ToLowerInvariant()}")
        : value;

    private static RefusedException Damaged(string how) => new($"The kernel file is damaged: {how}.");

    [GeneratedRegex("""\A\s*\{\s*("|\}|\z)|"(format|impulse)"\s*:""")]
    private static partial Regex Signs();
}
