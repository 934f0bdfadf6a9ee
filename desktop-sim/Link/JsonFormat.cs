using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Link;

/// <summary>A kind of JSON file that names its format and version. A damaged one, or a later one, is refused with the reason.</summary>
/// <param name="format">The value of its key "format".</param>
/// <param name="latestVersion">The highest that can be read.</param>
/// <param name="noun">What messages call such a file.</param>
internal sealed partial class JsonFormat(string format, int latestVersion, string noun)
{
    // Hundreds of times what a board's memory holds.
    private const int MaxCharacters = 1 << 22;

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private static readonly JsonSerializerOptions Reading = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        Converters = { new WholeNumber() },
    };

    private static readonly JsonSerializerOptions Writing = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new NumberLine() },
    };

    public static string Write<TStored>(TStored stored) => JsonSerializer.Serialize(stored, Writing) + "\n";

    /// <returns>Nothing if there is no such file. A pipe is left unread.</returns>
    public static string ReadStart(string path, int mostCharacters)
    {
        FileSystemInfo? target = File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) : null;
        if (!File.Exists(path) || (target ?? new FileInfo(path)) is not FileInfo { Exists: true, Length: > 0 })
        {
            return "";
        }

        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        char[] text = new char[Math.Min(mostCharacters, reader.BaseStream.Length)];
        return new string(text, 0, reader.ReadBlock(text));
    }

    /// <exception cref="RefusedException">Its message names the file.</exception>
    public T Read<T>(string path, Func<string, T> parse)
    {
        try
        {
            return ReadStart(path, MaxCharacters + 1) switch
            {
                "" => throw new RefusedException(File.Exists(path) ? "It is empty, or not a plain file." : "There is no such file."),
                _ when OwnFile.At(path) is OwnFile kind && kind.Format != format => throw new RefusedException($"It is {kind.Purpose}."),
                { Length: > MaxCharacters } => throw new RefusedException($"It is larger than any {noun}."),
                var text => parse(text),
            };
        }
        catch (RefusedException refusal)
        {
            throw new RefusedException($"Cannot use the {noun} '{path}'. {refusal.Message}");
        }
    }

    /// <param name="text">The whole file.</param>
    /// <param name="accept">Throws a <see cref="FormatException"/> that says what is wrong with the values.</param>
    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public T Parse<TStored, T>(string text, Func<TStored, T> accept)
    {
        // DOS ends a file with Ctrl-Z.
        using JsonDocument document = ParseJson(text.TrimEnd('\x1A'));
        try
        {
            CheckVersion(document.RootElement);
            return accept(document.Deserialize<TStored>(Reading)!);
        }
        catch (JsonException failure)
        {
            string key = $"\"{LineChannel.Excerpt(failure.Path?.TrimStart('$', '.') ?? "")}\"";
            throw Damaged(MissingKeys().Match(failure.Message) is { Success: true } missing ? $"it has no {missing.Groups[1]}"
                : failure is NotWholeException ? $"{key} is {failure.Message}"
                : failure.Message.StartsWith("Duplicate", StringComparison.Ordinal) ? $"{key} appears twice"
                : $"{key} holds the wrong kind of value");
        }
        catch (FormatException failure)
        {
            throw Damaged(failure.Message);
        }
        catch (InvalidOperationException)
        {
            throw Damaged("it holds text that is not valid Unicode");
        }
    }

    private static JsonDocument ParseJson(string text)
    {
        try
        {
            return JsonDocument.Parse(text, Lenient);
        }
        catch (JsonException failure)
        {
            throw Damaged(text.TrimEnd().EndsWith('}')
                ? $"line {failure.LineNumber + 1} is not valid JSON"
                : "its JSON is cut short, or has other text around it");
        }
    }

    private static JsonElement Value(JsonElement root, string key) =>
        root.ValueKind == JsonValueKind.Object && root.TryGetProperty(key, out JsonElement value) ? value : default;

    // Other programs write a whole number as 75.0 or 7.5e1, or put it in quotes.
    private static int? Whole(JsonElement value) =>
        double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsInteger(number) && number is >= int.MinValue and <= int.MaxValue
            ? (int)number
            : null;

    private static RefusedException Damaged(string how) => new($"It is damaged: {how}.");

    [GeneratedRegex("missing required properties including: ('.*')")]
    private static partial Regex MissingKeys();

    // Before anything else is read, since a later version may have any shape.
    private void CheckVersion(JsonElement root)
    {
        if (Value(root, "format") is not { ValueKind: JsonValueKind.String } named || !named.ValueEquals(format))
        {
            throw Damaged($"\"format\" is not \"{format}\"");
        }

        if (Whole(Value(root, "version")) is not (>= 1 and int version))
        {
            throw Damaged("it needs a \"version\" that is a whole number from 1");
        }

        if (version > latestVersion)
        {
            throw new RefusedException(
                $"It is of version {version}, and this upsampler reads up to version {latestVersion}. Update upsampler.");
        }
    }

    private sealed class NotWholeException(string message) : JsonException(message);

    private sealed class WholeNumber : JsonConverter<int>
    {
        public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var value = JsonElement.ParseValue(ref reader);
            return Whole(value) ?? throw new NotWholeException($"{LineChannel.Excerpt(value.GetRawText())}, not a whole number of 32 bits");
        }

        public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
    }

    // A list takes one line. Rows of numbers could pass for an instrument's export with a command that reads those.
    private sealed class NumberLine : JsonConverter<int[]>
    {
        public override int[]? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<int[]>(ref reader);

        public override void Write(Utf8JsonWriter writer, int[] value, JsonSerializerOptions options) =>
            writer.WriteRawValue(JsonSerializer.Serialize(value));
    }
}
