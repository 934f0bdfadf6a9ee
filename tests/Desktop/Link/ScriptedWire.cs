using System.Text;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Tests.Link;

/// <summary>A far end that sends back whatever it is told to, for each line.</summary>
internal sealed class ScriptedWire(Func<string, string?> answer) : SimulatedWire
{
    private readonly Queue<(TimeSpan Due, string Text)> _replies = new();

    /// <summary>How long each line keeps the far end busy.</summary>
    public Func<string, TimeSpan> Work { get; init; } = _ => TimeSpan.Zero;

    public override void Write(byte[] bytes)
    {
        foreach (string line in Encoding.Latin1.GetString(bytes).Split('\n').Except(["", "\u0003"]))
        {
            _replies.Enqueue((Now + Work(line), answer(line) ?? throw new EndOfStreamException()));
        }
    }

    protected override IEnumerable<byte> Wait()
    {
        Now += TimeSpan.FromMilliseconds(IWire.ReadMilliseconds);
        return _replies.TryPeek(out var next) && next.Due <= Now ? Encoding.Latin1.GetBytes(_replies.Dequeue().Text) : [];
    }
}
