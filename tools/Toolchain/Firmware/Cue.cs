namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>One thing for the scripted drivers to do, and what must come of it. See tools/Nano/Scripted/Rig.cs.</summary>
internal sealed record Cue(string Text)
{
    /// <summary>A regular expression for the whole reply, if one is due.</summary>
    public string? Reply { get; init; }

    /// <summary>What must be playing, from an empty history, since the last pause.</summary>
    public Scene? Scene { get; init; }

    public static Cue Press { get; } = new("press 0");

    public static Cue LongPress { get; } = new("press 5000000");

    public static Cue Tell(string line) => new($"tell {line}");

    public static Cue Ask(string line, string reply) => new($"ask {line}") { Reply = reply };

    public static Cue Play(Scene scene) => new($"play {Scene.Inputs * scene.Median}") { Scene = scene };

    public static Cue Stall(Scene scene) => new($"stall {scene.MissedBeats * 1_000_000L / scene.BeatsPerSecond}");
}
