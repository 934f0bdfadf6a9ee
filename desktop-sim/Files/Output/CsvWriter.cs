using System.Globalization;
using System.Text;

namespace NanoUpsampler.Files.Output;

/// <summary>A column of seconds, and one of volts for each channel.</summary>
internal sealed class CsvWriter : SignalWriter
{
    // Past this many steps from time 0, a double cannot place a time to a thousandth of a step.
    private const double FarthestStartFrames = 4e12;

    private readonly Stream stream;
    private readonly int channels;
    private readonly double rateHz;
    private readonly double startFrames;
    private readonly VoltScale scale;

    // There are only 65,536 values, and formatting one costs far more than finding it.
    private readonly byte[]?[] cells = new byte[1 << 16][];
    private long frame;
    private int channel;

    public CsvWriter(Stream output, IReadOnlyList<string> names, double rateHz, long frames, VoltScale scale, double startSeconds)
        : base(frames * names.Count)
    {
        stream = output;
        channels = names.Count;
        this.rateHz = rateHz;
        this.scale = scale;
        startFrames = InFrames(startSeconds);
        stream.Write(Encoding.UTF8.GetBytes($"Time (s),{string.Join(',', names.Select(Title))}\n"));
    }

    private protected override void Append(ReadOnlySpan<short> interleaved)
    {
        Span<byte> time = stackalloc byte[32];
        foreach (short sample in interleaved)
        {
            if (channel == 0)
            {
                ((startFrames + frame++) / rateHz).TryFormat(time, out int length, default, CultureInfo.InvariantCulture);
                stream.Write(time[..length]);
            }

            stream.Write(cells[(ushort)sample] ??= Cell(sample));
            if (++channel == channels)
            {
                stream.WriteByte((byte)'\n');
                channel = 0;
            }
        }
    }

    private protected override void Flush() => stream.Flush();

    private static string Title(string name)
    {
        string text = string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();

        // A spreadsheet would run such a cell as a formula, quoted or not.
        text = (text is ['=' or '+' or '-' or '@', ..] ? "'" : "") + text + " (V)";
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private static int Decade(double volts) => (int)Math.Floor(Math.Log10(Math.Abs(volts)));

    private double InFrames(double startSeconds)
    {
        double frames = startSeconds * rateHz;
        if (Math.Abs(frames) > FarthestStartFrames)
        {
            Warn($"the input's start at {startSeconds:G15} s is too far from 0 for steps this short, so the times start at 0");
            return 0;
        }

        // A start that is a whole number of steps but for rounding is made so, and a trigger at time 0 is then written as 0.
        double whole = Math.Round(frames);
        return Math.Abs(frames - whole) <= Math.Abs(frames) * 1e-13 && Math.Abs(frames - whole) < 1e-3 ? whole : frames;
    }

    private byte[] Cell(short sample)
    {
        double volts = scale.OffsetVolts + (sample * scale.VoltsPerUnit);

        // Fifteen digits hold every 16-bit fraction exactly. Those that the offset cancels leave only rounding in their place.
        int digits = volts == 0 ? 0 : 15 - (Decade(Math.Max(Math.Abs(volts), Math.Abs(scale.OffsetVolts))) - Decade(volts));
        return Encoding.ASCII.GetBytes("," + (digits < 1 ? "0" : volts.ToString($"G{digits}", CultureInfo.InvariantCulture)));
    }
}
