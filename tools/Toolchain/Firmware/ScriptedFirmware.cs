using Microsoft.CodeAnalysis.CSharp;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>One build of the firmware, and the stand-in drivers over a chip that acts out its script.</summary>
internal sealed class ScriptedFirmware
{
    /// <summary>Without <paramref name="cues"/> it acts out the whole script.</summary>
    public ScriptedFirmware(NanoProject project, IReadOnlyList<Cue>? cues = null)
    {
        Sources = project.ToWholeProgram();
        HasI2s = project.References.Any(reference => reference.Name == "System.Device.I2s");
        Cues = cues ?? Script.For(HasI2s);
        string texts = string.Join(", ", Cues.Select(cue => SymbolDisplay.FormatLiteral(cue.Text, quote: true)));
        var script = new SourceFile("Script.cs", $$"""
            [assembly: System.Runtime.CompilerServices.InternalsVisibleTo("{{project.AssemblyName}}")]
            namespace NanoUpsampler.Scripted
            {
                partial class Rig
                {
                    static readonly string[] Cues = { {{texts}}, null };
                    static partial void GetCue(int index, ref string cue) => cue = Cues[index];
                }
            }
            """);
        string[] folders = ["desktop-sim/Esp32/Drivers", "tools/Nano/Scripted"];
        IEnumerable<string> paths = folders.SelectMany(folder => Repository.Find(Repository.PathOf(folder), "*.cs"));

        // Named as a library that no desktop's nanoCLR has native code for, so that it can load in the place of them all.
        Drivers = new SourceSet("System.Device.Adc", [.. paths.Select(SourceFile.Read), script]) { Symbols = ["NANOCLR"] };
    }

    public static IEnumerable<NanoProject> Projects =>
        Repository.Find(Repository.PathOf("firmware"), "*.nfproj").Select(NanoProject.Load).Where(project => project.IsProgram);

    public bool HasI2s { get; }

    public IReadOnlyList<Cue> Cues { get; }

    public SourceSet Sources { get; }

    public SourceSet Drivers { get; }

    /// <summary>A deployment with the stand-in drivers in the place of the device libraries, which only the application uses.</summary>
    public static PeFile[] OverStandIns(IReadOnlyList<PeFile> deployment, NanoAssembly drivers) =>
        [deployment[0], drivers.Pe, .. deployment.SkipLast(1).Where(part => part.IsOurs), deployment[^1].RelinkedTo(drivers.Name)];

    /// <summary>What was printed up to the script's end, without the runtime's own reports of exceptions.</summary>
    /// <remarks>If the end never came, every line stays, since the last ones say why.</remarks>
    public static IReadOnlyList<string> Transcript(IReadOnlyList<string> printed) => printed.Contains(Judge.LastLine)
        ? [.. printed.TakeWhile(line => line != Judge.LastLine).Where(line => !NanoClr.IsExceptionReport(line)), Judge.LastLine]
        : printed;

    public IReadOnlyList<string> RunOnDesktop(bool consoleOnUsb = false) =>
        Transcript(DesktopRun.Run(Sources with
        {
            Files = [.. Sources.Files, .. Drivers.Files],
            Symbols = consoleOnUsb ? ["CONSOLE_ON_USB"] : [],
        }));
}
