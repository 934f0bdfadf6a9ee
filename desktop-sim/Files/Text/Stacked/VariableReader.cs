using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>Reads the variables of a Qucs dataset, or of a text file that Octave has saved. A row may be of any length.</summary>
internal sealed partial class VariableReader(TextReader text, CancellationToken cancellation)
{
    private const int LongestWord = 1024;

    private readonly StringBuilder word = new();
    private long line = 1;

    public List<Variable> Variables { get; } = [];

    /// <summary>All that the file has. Those past <see cref="Limits.StackedNumbers"/> are not kept.</summary>
    public long Numbers { get; private set; }

    public void ReadAll()
    {
        for (int next; (next = text.Peek()) >= 0;)
        {
            if (next is '#' or '%' or '<')
            {
                cancellation.ThrowIfCancellationRequested();
                TakeHeading(ReadUntil(letter => letter is '\r' or '\n'));
            }
            else if (IsSpace(next))
            {
                text.Read();
                line += next == '\n' || (next == '\r' && text.Peek() is not ('\r' or '\n')) ? 1 : 0;
            }
            else
            {
                TakeValue(ReadUntil(IsSpace));
            }
        }

        Variables.ForEach(Unfold);
    }

    private static bool IsSpace(int letter) => letter is <= ' ' or '\uFEFF';

    private static int Count(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : 0;

    private string ReadUntil(Func<int, bool> ends)
    {
        word.Clear();
        while (text.Peek() is >= 0 and int next && !ends(next))
        {
            word.Append((char)text.Read(), word.Length < LongestWord ? 1 : 0);
        }

        return word.ToString();
    }

    private void TakeHeading(string heading)
    {
        GroupCollection parts = Heading().Match(heading).Groups;
        var (key, value) = (parts["key"].Value, parts["value"].Value.Trim());
        if (key is "name" or "dep" or "indep")
        {
            string[] words = value.Split(' ', 2);
            var (kind, rows) = (key == "dep" ? words[^1] : "", key == "indep" ? Count(words[^1]) : 1);
            Variables.Add(Variables.Count < Limits.StackedVariables
                ? new Variable(words[0].Excerpt(), line) { Kind = kind, Rows = rows }
                : throw new InvalidDataException($"it has more variables than the limit of {Limits.StackedVariables}."));
        }
        else if (Variables is [.., Variable last])
        {
            last.Kind = key == "type" ? value : last.Kind;
            last.Rows = key == "rows" ? Count(value) : last.Rows;
            last.Columns = key == "columns" ? Count(value) : last.Columns;
            last.IsByColumn |= key == "ndims";
            last.Oddity ??= key == "ndims" && value != "2" ? $"{value.Excerpt()} dimensions" : null;
        }
    }

    private void TakeValue(string value)
    {
        if (Variables is not [.., { Kind: not ("string" or "sq_string") } last])
        {
            return;
        }

        double? number = value switch
        {
            "Inf" or "+inf" or "inf" => double.PositiveInfinity,
            "-Inf" or "-inf" => double.NegativeInfinity,
            "NA" => double.NaN,
            _ => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed : null,
        };
        last.Oddity ??= number is null ? $"'{value.Excerpt()}' on line {line}" : null;
        if (number is double real && ++Numbers <= Limits.StackedNumbers)
        {
            last.Values.Add(real);
        }
    }

    // Octave writes a range as its first value, its limit and its step, and an array of integers with its shape in front.
    private void Unfold(Variable variable)
    {
        List<double> values = variable.Values;
        if (variable.Kind.EndsWith("range", StringComparison.Ordinal) && values is [double first, double limit, double step])
        {
            double steps = (limit - first) / step;
            variable.Rows = steps >= 0 ? (int)Math.Min(Math.Floor(steps * (1 + 1e-12)) + 1, int.MaxValue) : 0;
            Numbers += variable.Rows;
            values.Clear();
            values.AddRange(Enumerable.Range(0, Numbers <= Limits.StackedNumbers ? variable.Rows : 0).Select(i => first + (i * step)));
        }
        else if (variable.IsByColumn && values is [>= 0 and double rows, >= 0 and double columns, ..])
        {
            (variable.Rows, variable.Columns) = ((int)rows, (int)columns);
            values.RemoveRange(0, 2);
        }
    }

    [GeneratedRegex(@"^([#%]\s*(?<key>\w+):(?<value>.*)|<(?<key>(in)?dep) (?<value>[^>]*)>)")]
    private static partial Regex Heading();
}
