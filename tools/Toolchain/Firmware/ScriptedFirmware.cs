using Microsoft.CodeAnalysis.CSharp;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>One build of the firmware, with its source files unchanged, over the scripted drivers.</summary>
internal sealed class ScriptedFirmware
{
    public ScriptedFirmware(NanoProject project)
    {
        Cues = Script.For(hasI2s: project.References.Any(reference => reference.Name == "System.Device.I2s"));
        string cues = string.Join(", ", Cues.Select(cue => SymbolDisplay.FormatLiteral(cue.Text, quote: true)));
        var hook = new SourceFile("Hook.cs", $$"""
            namespace NanoUpsampler.Firmware
            {
                partial class Program { partial void OnPowerUp() => Scripted.Rig.Follow(new[] { {{cues}} }); }
            }
            """);
        SourceSet own = project.ToSourceSet();
        Sources = own with { Files = [.. own.Files, hook] };
    }

    public static IEnumerable<NanoProject> Projects => Repository.Find(Repository.PathOf("firmware"), "*.nfproj").Select(NanoProject.Load);

    public static SourceSet Drivers => SourceSet.FromFiles("Drivers", Repository.Find(Repository.PathOf("tools/Nano/Drivers"), "*.cs"));

    public IReadOnlyList<Cue> Cues { get; }

    public SourceSet Sources { get; }

    /// <summary>What was printed up to the script's end, without the runtime's own reports of exceptions.</summary>
    /// <remarks>If the end never came, every line stays, since the last ones say why.</remarks>
    public static IReadOnlyList<string> Transcript(IReadOnlyList<string> printed) => printed.Contains(Judge.LastLine)
        ? [.. printed.TakeWhile(line => line != Judge.LastLine).Where(line => !line.TrimStart().StartsWith("++++", StringComparison.Ordinal)), Judge.LastLine]
        : printed;

    public IReadOnlyList<string> RunOnDesktop() => Transcript(DesktopRun.Run(Sources with { Files = [.. Sources.Files, .. Drivers.Files] }));
}
