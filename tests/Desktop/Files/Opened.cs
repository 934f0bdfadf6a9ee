using System.Text;
using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

/// <summary>A file in memory, read to its end.</summary>
internal sealed record Opened(SignalFile File, double[] Values)
{
    public string Warnings => string.Join('\n', File.Warnings);

    public static Opened Text(string text, ReadOptions? options = null) => Bytes(Encoding.UTF8.GetBytes(text), options);

    public static Opened Bytes(byte[] bytes, ReadOptions? options = null)
    {
        var file = SignalFile.Open("test", new MemoryStream(bytes), options ?? new ReadOptions());
        var values = new List<double>();

        // An odd size, so that blocks end everywhere.
        var block = new double[7 * file.ChannelNames.Count];
        for (int frames; (frames = file.Read(block)) > 0;)
        {
            values.AddRange(block.AsSpan(0, frames * file.ChannelNames.Count));
        }

        Assert.HasCount((int)file.Frames * file.ChannelNames.Count, values);
        return new Opened(file, [.. values]);
    }

    public static void Refused(Func<object> open, params string[] words)
    {
        string message = Assert.ThrowsExactly<InputException>(open).Message;
        foreach (string word in words)
        {
            Assert.Contains(word, message);
        }
    }

    public double[] Channel(int index) => [.. Values.Where((_, i) => i % File.ChannelNames.Count == index)];
}
