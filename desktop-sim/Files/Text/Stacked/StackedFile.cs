using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Sets variables that are listed one below another side by side, as a table that can be read like any other.</summary>
/// <param name="Format">For the user.</param>
/// <param name="Used">Those that become columns. They have the same count of samples.</param>
/// <param name="Others">The rest.</param>
internal sealed partial record StackedFile(string Format, List<Variable> Used, List<Variable> Others)
{
    private const string Qucs = "a Qucs dataset";
    private const string Octave = "an Octave file";
    private const int SniffedCharacters = 1024;
    private const int MostNamed = 8;

    /// <returns>Null for any other text. Also for a lone matrix that is too long or cut short, which is a table as it stands.</returns>
    public static StackedFile? Find(Stream stream, Encoding encoding, CancellationToken cancellation)
    {
        char[] start = new char[SniffedCharacters];
        using StreamReader sniffed = Rewound(stream, encoding);
        if (Signature().Match(new string(start, 0, sniffed.ReadBlock(start))) is not { Success: true } signature)
        {
            return null;
        }

        using StreamReader text = Rewound(stream, encoding);
        var reader = new VariableReader(text, cancellation);
        reader.ReadAll();
        List<Variable> all = reader.Variables;
        string format = signature.Groups["qucs"].Success ? Qucs : Octave;
        if (all is [{ Kind: "matrix", IsByColumn: false } only] && only.Rows >= only.Columns
            && only.Values.Count != (long)only.Rows * only.Columns)
        {
            return null;
        }

        if (reader.Numbers > Limits.StackedNumbers)
        {
            throw new InvalidDataException(
                $"it is {format} with more numbers than the limit of {Limits.StackedNumbers:N0}. Export it as CSV, which has none.");
        }

        List<Variable> used = format == Qucs ? Transient(all) : Signals(all);
        if (used.Find(variable => variable.Values.Count != (long)variable.Samples * variable.Channels) is Variable broken)
        {
            throw new InvalidDataException($"{broken} has {MessageText.Count(broken.Values.Count, "number")}, "
                + $"where {(long)broken.Samples * broken.Channels} are due. The file is cut short or damaged.");
        }

        return used.Sum(variable => (long)variable.Channels) <= Limits.Channels + 1
            ? new StackedFile(format, used, [.. all.Except(used)])
            : throw new InvalidDataException($"its variables make more channels than the limit of {Limits.Channels}.");
    }

    public void WriteTable(Stream stream)
    {
        using var table = new StreamWriter(stream, leaveOpen: true);
        var columns = Used.SelectMany(variable => Enumerable.Range(0, variable.Channels).Select(channel => (variable, channel))).ToArray();

        // The columns of one matrix have no names, and the first may be its times.
        table.WriteLine(Used is [{ Channels: > 1 }] ? "" : string.Join('\t', columns.Select(each => TitleOf(each.variable, each.channel))));
        for (int sample = 0; sample < Used[0].Samples; sample++)
        {
            table.WriteLine(string.Join('\t', columns.Select(each => Cell(each.variable.At(sample, each.channel)))));
        }
    }

    /// <summary>What the table's reader found, told of the file itself.</summary>
    public Contents Describe(Contents table)
    {
        // A lone number or a text is a setting, and no signal is lost with it.
        List<Variable> lost = Others.FindAll(other => other.Samples > 1 || (Format == Qucs && other.Kind != ""));
        string[] warnings = lost.Count == 0 ? []
            : [$"only real variables with one value for each of the {Used[0].Samples} samples are read, and not {Names(lost)}"];
        var interpretation = new Interpretation(
            $"{Format}, read as a table: the variables' names, and then a line for each sample",
            table.Interpretation.Time,
            table.Interpretation.Units,
            table.Interpretation.Rate)
        {
            Skipped = [.. Others.Count == 0 ? [] : new[] { $"{Names(Others)}: other variables" }, .. table.Interpretation.Skipped],
        };
        return table with { Interpretation = interpretation, Warnings = [.. warnings, .. table.Warnings] };
    }

    private static StreamReader Rewound(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 14, leaveOpen: true);
    }

    // The times, and what is a function of them alone.
    private static List<Variable> Transient(List<Variable> all)
    {
        Variable time = all.Find(variable => variable.Kind == "" && IsTime(variable))
            ?? throw new InvalidDataException($"it is {Qucs} with no times, only {Names(all)}. It needs a transient simulation.");
        List<Variable> traces = all.FindAll(variable => variable.Kind == time.Name && variable.Oddity is null);
        traces.ForEach(trace => trace.Rows = time.Rows);
        return traces.Count > 0 ? [time, .. traces] : throw new InvalidDataException(
            $"it is {Qucs} in which nothing real depends on {time.Name} alone. Simulate one value of a swept parameter at a time.");
    }

    // The arrays that are as long as the times, or else as the longest.
    private static List<Variable> Signals(List<Variable> all)
    {
        var arrays = all.FindAll(each => each is { Samples: > 1, Channels: > 0, Oddity: null } && RealArray().IsMatch(each.Kind));
        Variable model = arrays.Find(time => IsTime(time) && arrays.Exists(other => other != time && other.Samples == time.Samples))
            ?? arrays.MaxBy(variable => variable.Samples)
            ?? throw new InvalidDataException($"it is {Octave} with no array of real numbers, only {Names(all)}.");
        return arrays.FindAll(variable => variable.Samples == model.Samples);
    }

    private static bool IsTime(Variable variable) => Title.Parse(variable.Name).NamesTime;

    private static string Names(List<Variable> variables) =>
        string.Join(", ", variables.Take(MostNamed).Select(each => each.Oddity is null ? $"{each}" : $"{each} with {each.Oddity}"))
        + (variables.Count > MostNamed ? $" and {variables.Count - MostNamed} more" : "");

    private static string Cell(double value) =>
        double.IsInfinity(value) ? (value < 0 ? "-inf" : "inf") : value.ToString("R", CultureInfo.InvariantCulture);

    private string TitleOf(Variable variable, int channel) =>
        Format == Qucs ? $"{variable.Name} ({(variable == Used[0] ? "s" : Current().IsMatch(variable.Name) ? "A" : "V")})"
        : variable.Channels > 1 ? $"{variable.Name}_{channel + 1}"
        : variable.Name;

    [GeneratedRegex(
        @"(?<qucs>\A\W*<Qucs Dataset)|[#%] name: \S+\s+[#%] type: [\w ]*(scalar|matrix|range|string|struct|cell|bool) *[\r\n]",
        RegexOptions.NonBacktracking)]
    private static partial Regex Signature();

    [GeneratedRegex(@"^(?!.*(complex|sparse|diagonal|permutation)).*(matrix|range)$")]
    private static partial Regex RealArray();

    // V1.It from Qucs's own simulator, and tran.i(v1) from SPICE.
    [GeneratedRegex(@"\.It$|(^|\.)[iI]\(")]
    private static partial Regex Current();
}
