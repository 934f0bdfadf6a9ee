using Microsoft.CodeAnalysis;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Firmware;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Runs the images, and what Visual Studio deploys, on nanoCLR from their entry points, in both load orders.</summary>
internal sealed class FirmwareStep
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(10);

    private readonly Workbench _workbench;
    private readonly TextWriter _log;
    private readonly NanoProject _project;
    private readonly ScriptedFirmware _firmware;
    private readonly NanoAssembly _drivers;

    private FirmwareStep(Workbench workbench, TextWriter log, NanoProject project)
    {
        (_workbench, _log, _project) = (workbench, log, project);
        _firmware = new ScriptedFirmware(project);

        // The drivers hand out unsigned values on purpose.
        _drivers = workbench.BuildUnscanned(_firmware.Drivers, OptimizationLevel.Release, workbench.Library("mscorlib"));
        StandIns.Require(_drivers, ScriptedFirmware.Projects.SelectMany(workbench.LibrariesOf));
    }

    public static void Run(Workbench workbench, TextWriter log)
    {
        foreach (NanoProject project in ScriptedFirmware.Projects)
        {
            var step = new FirmwareStep(workbench, log, project);

            // Visual Studio deploys Debug unless told otherwise, and on nanoCLR a local that the optimiser removes can change a result.
            step.RunProject(OptimizationLevel.Debug);
            if (!step.RunImage(consoleOnUsb: false))
            {
                step.RunProject(OptimizationLevel.Release);
            }
            else if (!step._firmware.HasI2s)
            {
                step.RunImage(consoleOnUsb: true);
            }
        }
    }

    private void RunProject(OptimizationLevel level)
    {
        _log.WriteLine($"{Repository.Relative(_project.FilePath)}, {level}:");
        RunInBothOrders([.. _workbench.Build(_project, level).Deployment.Select(part => part.Pe)], consoleOnUsb: false);
    }

    /// <returns>False if it was skipped.</returns>
    private bool RunImage(bool consoleOnUsb)
    {
        if (PublishedPackages.BuildImage(_firmware.HasI2s, consoleOnUsb) is not string path)
        {
            const string Cause = "nanoFramework's packages could not be restored; 'dotnet restore firmware/image' says why.";
            if (_workbench.UsesPublishedPackages)
            {
                throw new CheckFailedException(Cause);
            }

            _log.WriteLine($"SKIPPED: the image, because {Cause}");
            return false;
        }

        byte[] image = File.ReadAllBytes(path);
        _log.WriteLine($"{Repository.Relative(path)}, {image.Length:N0} bytes:");
        RunInBothOrders(PeFile.Split(image), consoleOnUsb);
        return true;
    }

    private void RunInBothOrders(List<PeFile> deployment, bool consoleOnUsb)
    {
        IReadOnlyList<string> onDesktop = _firmware.RunOnDesktop(consoleOnUsb);
        Tally tally = Judge.Transcript(onDesktop, _firmware.Cues);
        PeFile[] scripted = ScriptedFirmware.OverStandIns(deployment, _drivers);
        foreach (LoadOrder order in Enum.GetValues<LoadOrder>())
        {
            try
            {
                RequireStart(_workbench.Run(deployment, Timeout, order));
                Agreement.Require(ScriptedFirmware.Transcript(_workbench.Run(scripted, Timeout, order)), onDesktop);
            }
            catch (CheckFailedException failure)
            {
                throw new CheckFailedException($"In the load order {order}: {failure.Message}");
            }
        }

        _log.WriteLine("  loaded last and loaded first, it starts with the real libraries; and over the stand-in drivers,");
        _log.WriteLine($"  {tally.DacCodes:N0} DAC codes and {tally.I2sFrames:N0} I2S frames in {tally.Scenes} scenes are right "
            + $"and on the beat ({tally.Clipped:N0} clip),");
        _log.WriteLine($"  {tally.Replies} replies are right, and all {onDesktop.Count:N0} lines of the transcript are the desktop's");
    }

    // A desktop's nanoCLR has no ADC, so with the real libraries the firmware gets as far as saying so.
    private static void RequireStart(IReadOnlyList<string> printed)
    {
        if (!printed.Any(line => line.StartsWith("The ADC did not open", StringComparison.Ordinal)))
        {
            throw new CheckFailedException("With the real libraries, the firmware did not get as far as its drivers:", printed);
        }
    }
}
