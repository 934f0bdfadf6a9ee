using Microsoft.CodeAnalysis;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Firmware;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Boots the firmware in heaps of every size. Each size puts the collections, and so the holes, somewhere else.</summary>
internal static class HeapStep
{
    // A board has about 112 KiB, of which the real libraries and the user's tables need a part.
    private const int MostBytesToBoot = 80 * 1024;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(20);

    public static void Run(Workbench workbench, TextWriter log)
    {
        if (workbench.SmallNanoClr is not NanoClr nanoClr)
        {
            log.WriteLine("SKIPPED: no heap size was tried, because NANOCLR_32 is not set. See docs/checks.md.");
            return;
        }

        string[] faults = [.. ScriptedFirmware.Projects.SelectMany(project => Faults(workbench, nanoClr, project, log))];
        if (faults.Length > 0)
        {
            throw new CheckFailedException("The firmware does not boot in every heap that is large enough:", faults);
        }
    }

    private static IEnumerable<string> Faults(Workbench workbench, NanoClr nanoClr, NanoProject project, TextWriter log)
    {
        var firmware = new ScriptedFirmware(project, Script.BootOnly);
        IReadOnlyList<string> expected = firmware.RunOnDesktop();
        Judge.Transcript(expected, firmware.Cues);
        NanoAssembly drivers = workbench.BuildUnscanned(firmware.Drivers, OptimizationLevel.Release, workbench.Library("mscorlib"));
        foreach (OptimizationLevel level in Enum.GetValues<OptimizationLevel>())
        {
            PeFile[] deployment = [.. workbench.Build(project, level).Deployment.Select(part => part.Pe)];
            string[] files =
                NanoClr.Stage(ScriptedFirmware.OverStandIns(deployment, drivers), LoadOrder.ApplicationLast, workbench.NewFolder());
            Dictionary<int, string?> faults = [];
            var sweep = HeapSweep.Run(bytes => (faults[bytes] = FaultOfBoot(nanoClr, files, bytes, expected)) is null);

            string build = $"{Repository.Relative(project.FilePath)}, {level}";
            int booted = sweep.Sizes - sweep.Failures.Count;
            log.WriteLine($"{build}: boots at {booted} of {sweep.Sizes} sizes from {sweep.LeastBytes:N0} bytes");
            int[] tooLarge = sweep.LeastBytes > MostBytesToBoot ? [sweep.LeastBytes - HeapSweep.StepBytes] : [];
            foreach (int bytes in sweep.Failures.Concat(tooLarge))
            {
                yield return $"{build}, {bytes:N0} bytes: {faults[bytes]}";
            }
        }
    }

    /// <returns>Null if it printed the desktop's lines and no others.</returns>
    private static string? FaultOfBoot(NanoClr nanoClr, string[] files, int heapBytes, IReadOnlyList<string> expected)
    {
        try
        {
            IReadOnlyList<string> printed = nanoClr.Run(files, Timeout, ("NANOCLR_HEAP", $"{heapBytes}"));
            int same = printed.Zip(expected).TakeWhile(pair => pair.First == pair.Second).Count();
            return same == expected.Count ? null : $"after {same} right lines came: {string.Join(" | ", printed.Skip(same).Take(4))}";
        }
        catch (CheckFailedException failure)
        {
            return failure.Message;
        }
    }
}
