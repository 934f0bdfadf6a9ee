using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Link.Recordings;

/// <summary>A recording as JSON. Every version that was ever written must keep opening.</summary>
internal static partial class RecordingFile
{
    public const string Format = "nanoupsampler-recording";
    public const int Version = 1;

    // Hundreds of times what a board's memory holds.
    private const int MaxCharacters = 1 << 22;
    private const int SniffedCharacters = 4096;

    private static readonly JsonSerializerOptions Reading = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private static readonly JsonSerializerOptions Writing = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new NumberLine() },
    };

    public static string Write(Recording recording)
    {
        var (identity, settings, table, late, adcCodes, dacCodes) = recording;
        var stored = new Stored(
            Format,
            Version,
            identity,
            new(settings.Kernel, settings.Factor, settings.RateHz, settings.BiasText, settings.GainText, settings.OutputText),
            late,
            adcCodes,
            dacCodes,
            table is null ? null : new(table.DelayHalves, [.. Enumerable.Range(0, table.Length).Select(index => table[index])]));
        return JsonSerializer.Serialize(stored, Writing) + "\n";
    }

    /// <returns>Null if there is no such file, or its contents are not meant as a recording. A pipe is left unread.</returns>
    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording? ReadIfOne(string path)
    {
        if (!HoldsBytes(path) || !Signs().IsMatch(ReadText(path, SniffedCharacters)))
        {
            return null;
        }

        try
        {
            return ReadText(path, MaxCharacters + 1) is { Length: <= MaxCharacters } text ? Parse(text) : throw new RefusedException("It is larger than any recording.");
        }
        catch (RefusedException refusal)
        {
            throw new RefusedException($"Cannot use the recording '{path}'. {refusal.Message}");
        }
    }

    /// <exception cref="RefusedException">It is damaged, or of a later version.</exception>
    public static Recording Parse(string text)
    {
        // DOS ends a file with Ctrl-Z.
        using JsonDocument document = ParseJson(text.TrimEnd('\x1A'));
        try
        {
            CheckVersion(document.RootElement);
            var (_, _, identity, words, late, adcCodes, dacCodes, table) = document.Deserialize<Stored>(Reading)!;
            var settings = BoardSettings.Parse($"{words.Kernel},{words.Factor},{words.Output},{words.Bias},{words.Gain},{words.RateHz}");
            KernelTable? userTable = table is null ? null : new(BoardSettings.UserKernel, settings.Factor, table.Impulse, table.DelayHalves);
            var recording = new Recording(LineChannel.Excerpt(identity), settings, userTable, late, adcCodes, dacCodes);
            return recording.Flaw() is string flaw ? throw Damaged(flaw) : recording;
        }
        catch (JsonException failure)
        {
            throw Damaged(MissingKeys().Match(failure.Message) is { Success: true } missing
                ? $"it has no {missing.Groups[1]}"
                : $"\"{LineChannel.Excerpt(failure.Path?.TrimStart('$', '.') ?? "")}\" appears twice, or holds the wrong kind of value");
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

    private static bool HoldsBytes(string path) =>
        File.Exists(path) && (File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };

    private static string ReadText(string path, int mostCharacters)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        char[] text = new char[Math.Min(mostCharacters, reader.BaseStream.Length)];
        return new string(text, 0, reader.ReadBlock(text));
    }

    private static JsonDocument ParseJson(string text)
    {
        try
        {
            return JsonDocument.Parse(text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException failure)
        {
            throw Damaged(text.TrimEnd().EndsWith('}') ? $"line {failure.LineNumber + 1} is not valid JSON" : "its JSON is cut short, or has other text around it");
        }
    }

    // Before anything else is read, since a later version may have any shape.
    private static void CheckVersion(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format) || format.GetRawText() != $"\"{Format}\"")
        {
            throw Damaged($"\"format\" is not \"{Format}\"");
        }

        if (!root.TryGetProperty("version", out JsonElement stated) || stated.ValueKind != JsonValueKind.Number || !stated.TryGetInt32(out int version) || version < 1)
        {
            throw Damaged("it needs a \"version\" that is a whole number from 1");
        }

        if (version > Version)
        {
            throw new RefusedException($"It is of version {version}, and this upsampler reads up to version {Version}. Update upsampler.");
        }
    }

    private static RefusedException Damaged(string how) => new($"It is damaged: {how}.");

    [GeneratedRegex($"""
        "format"\s*:\s*"{Format}|"(adc|dac)Codes"\s*:\s*\[
        """)]
    private static partial Regex Signs();

    [GeneratedRegex("missing required properties including: ('.*')")]
    private static partial Regex MissingKeys();

    private sealed record Stored(string Format, int Version, string Identity, StoredSettings Settings, int Late, int[] AdcCodes, int[] DacCodes, StoredTable? Table = null);

    private sealed record StoredSettings(string Kernel, int Factor, int RateHz, string Bias, string Gain, string Output);

    private sealed record StoredTable(int DelayHalves, int[] Impulse);

    // A list takes one line. Rows of numbers could pass for an instrument's export with a command that reads those.
    private sealed class NumberLine : JsonConverter<int[]>
    {
        public override int[]? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => JsonSerializer.Deserialize<int[]>(ref reader);

        public override void Write(Utf8JsonWriter writer, int[] value, JsonSerializerOptions options) => writer.WriteRawValue(JsonSerializer.Serialize(value));
    }
}
