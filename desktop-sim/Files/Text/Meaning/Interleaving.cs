using System.Text.RegularExpressions;

namespace NanoUpsampler.Files.Text;

/// <summary>The channels that a table's rows take turns to hold, as their labels or its header say.</summary>
/// <param name="Labels">One for each turn; a single one where every row has the same.</param>
/// <param name="LabelColumn">Where each row has its label, from 0; null if only the header tells.</param>
internal sealed partial record Interleaving(string[] Labels, int? LabelColumn)
{
    public static Interleaving? Find(TableLayout table, IEnumerable<Column> channels)
    {
        int labelColumn = channels.Select(channel => channel.Index - 1).FirstOrDefault(column => table.Rows[0][column].IsText, -1);
        string[] labels = [.. table.Rows.Where(row => row[labelColumn].IsText).Select(row => row.Texts[labelColumn])];
        string[] usual = [.. labels.CountBy(label => label).Where(count => count.Value > 1).Select(count => count.Key)];
        if (labels.Length == table.Rows.Length && usual.Length is > 0 and <= Limits.Channels)
        {
            bool cycle = usual.Length > 1 && labels.Index().All(label => label.Item == usual[label.Index % usual.Length]);
            if (cycle || usual.All(label => Title.OfLabel(label) is not null || NamesAChannel(label)))
            {
                return new Interleaving(usual, labelColumn);
            }
        }

        if (!table.Header.Any(line => SaysAlternate().IsMatch(line.Text)))
        {
            return null;
        }

        string stated = table.Header.Select(line => ChannelCount().Match(line.Text).Value).FirstOrDefault(count => count.Length > 0, "2");
        return new Interleaving([.. Enumerable.Range(1, stated[0] - '0').Select(number => $"CH{number}")], null);
    }

    public static bool NamesAChannel(string line) => ChannelName().IsMatch(line);

    public IEnumerable<string> Names => Labels.Select(label => Title.OfLabel(label)?.Name ?? label.Excerpt());

    public override string ToString() => string.Join(", ", Names).Excerpt();

    [GeneratedRegex(@"\balternat\w+ (lines|rows)\b|\b(lines|rows) alternate\b", RegexOptions.IgnoreCase)]
    private static partial Regex SaysAlternate();

    [GeneratedRegex(@"\b[1-9](?= channels?\b)", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelCount();

    [GeneratedRegex(@"(?i)^\W*((left|right)( channel)?|(ch|chan|channel|kanal)[\s_]*([0-9]+|[a-h]))\W*$", RegexOptions.NonBacktracking)]
    private static partial Regex ChannelName();
}
