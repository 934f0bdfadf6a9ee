namespace NanoUpsampler.Analysis;

/// <summary>Tells a list that is wrapped over lines from a table, whose columns or rows are different things.</summary>
internal static class CoefficientColumns
{
    /// <summary>The column, from 0, that holds the filter; null if all the numbers are one list.</summary>
    /// <exception cref="RefusedException">It is a table, and holds no one FIR filter.</exception>
    public static int? OnlyOneToKeep(double[][] rows, bool isBracketed, Action<string> warn)
    {
        if (rows.Length >= 3 && rows.Index().All(row => row.Item.Length == 2 && row.Item[0] == rows[0][0] + row.Index))
        {
            throw new RefusedException("Its first column counts the rows, and would be taken for coefficients. Keep only the second.");
        }

        // Numbers from different columns do not come out symmetric by chance.
        int width = rows.Max(row => row.Length);
        if (rows.Length == 1 || width == 1 || IsSymmetric([.. rows.SelectMany(row => row)]))
        {
            return null;
        }

        // A denominator starts with 1.
        if (rows.All(row => row is [_, _, _, 1, _, _]))
        {
            throw FilterExport.Iir("each row is a second-order section");
        }

        if (isBracketed)
        {
            return null;
        }

        if (rows is [[_, _, ..], [1, ..]])
        {
            throw new RefusedException("Its second row starts with 1, as a denominator does. "
                + "Keep only the numerator of an FIR filter, or put the numbers in brackets if they are one list.");
        }

        double[][] columns = [.. Enumerable.Range(0, width).Select(i => rows.SelectMany(row => row.Skip(i).Take(1)).ToArray())];
        int denominator = width == 2 && rows.Length >= 3 ? Array.FindLastIndex(columns, column => column[0] == 1) : -1;
        if (denominator >= 0 && (denominator == 1 || rows.All(row => row.Length == 2)))
        {
            if (columns[denominator].Skip(1).Any(value => value != 0))
            {
                throw FilterExport.Iir($"column {denominator + 1} starts with 1, as a denominator does");
            }

            warn($"column {denominator + 1} is taken as a denominator of 1, and only column {2 - denominator} is used.");
            return 1 - denominator;
        }

        const string Remedy = "Keep one filter, or put the numbers in brackets if they are one list.";
        bool isTable = rows.All(row => row.Length == width);
        if (isTable && rows.Length >= 3 && columns.Any(IsFilter))
        {
            throw new RefusedException($"Its {width} columns seem to be filters side by side. {Remedy}");
        }

        // Variables that are saved with no headings have a line each.
        if (rows.Any(row => row.Length == 1) && IsFilter([.. rows.Where(row => row.Length > 1).SelectMany(row => row)]))
        {
            throw new RefusedException($"A number on a line of its own seems to be another variable, beside a symmetric filter. {Remedy}");
        }

        warn($"its {rows.Length} rows of {(isTable ? "" : "up to ")}{width} numbers are read row by row, as one filter. {Remedy}");
        return null;
    }

    private static bool IsFilter(double[] values) => IsSymmetric(values) && values.Distinct().Count() > 1;

    // Designers' rounding leaves the two halves a little apart.
    private static bool IsSymmetric(double[] values)
    {
        double tolerance = 1e-6 * values.Max(Math.Abs);
        double[] trimmed = [.. values.SkipWhile(value => value == 0).Reverse().SkipWhile(value => value == 0)];
        return trimmed.Index().All(each => Math.Abs(each.Item - trimmed[^(each.Index + 1)]) <= tolerance);
    }
}
