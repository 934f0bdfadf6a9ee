using Microsoft.CodeAnalysis;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Firmware;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Runs each build of the firmware on nanoCLR, from its entry point, over the scripted drivers.</summary>
internal static class FirmwareStep
{
    public static void Run(Workbench workbench, TextWriter log)
    {
        NanoAssembly mscorlib = workbench.Library("mscorlib");
        foreach (NanoProject project in ScriptedFirmware.Projects)
        {
            var firmware = new ScriptedFirmware(project);
            NanoAssembly drivers = workbench.Convert(NanoCompiler.Compile(firmware.Drivers, [mscorlib.ManagedPath]), mscorlib);
            StandIns.Require(drivers, ScriptedFirmware.Projects.SelectMany(workbench.LibrariesOf));
            IReadOnlyList<string> onDesktop = firmware.RunOnDesktop();

            // Visual Studio deploys Debug unless told otherwise, and on nanoCLR a local that the optimiser removes can change a result.
            foreach (OptimizationLevel level in Enum.GetValues<OptimizationLevel>())
            {
                CompiledAssembly compiled = NanoCompiler.Compile(firmware.Sources, [mscorlib.ManagedPath, drivers.ManagedPath], level);
                IReadOnlyList<string> transcript = ScriptedFirmware.Transcript(workbench.Run(workbench.Convert(compiled, mscorlib, drivers), TimeSpan.FromMinutes(5)));
                Tally tally = Judge.Transcript(transcript, firmware.Cues);
                Agreement.Require(transcript, onDesktop);
                log.WriteLine($"{Repository.Relative(project.FilePath)}, {level}:");
                log.WriteLine($"  {tally.DacCodes:N0} DAC codes and {tally.I2sFrames:N0} I2S frames in {tally.Scenes} scenes are the desktop's, and on the beat; {tally.Clipped:N0} clip");
                log.WriteLine($"  {tally.Replies} replies are right, and all {transcript.Count:N0} lines of the transcript are the desktop's");
            }
        }
    }
}
