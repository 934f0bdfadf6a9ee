using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Runs the device tests under nanoFramework's own launcher, which each test project references.</summary>
internal static class DeviceTestsStep
{
    public static void Run(Workbench workbench, TextWriter log)
    {
        NanoProject[] projects = [.. Repository.NanoProjects().Where(project => project.IsTestProject)];
        if (projects.Length == 0)
        {
            throw new CheckFailedException("No .nfproj is a test project.");
        }

        List<string> faults = [];
        foreach (NanoProject project in projects)
        {
            NanoAssembly tests = workbench.Build(project);
            foreach (LoadOrder order in Enum.GetValues<LoadOrder>())
            {
                IReadOnlyList<string> printed = workbench.Run(tests, TimeSpan.FromMinutes(10), order);
                var report = LauncherReport.Judge(printed, DeclaredTests.In(tests.ManagedPath));
                log.WriteLine($"{Repository.Relative(project.FilePath)}, {order}: {report.Passed} of {report.Declared} tests passed");
                faults.AddRange(report.Faults);
            }
        }

        if (faults.Count > 0)
        {
            throw new CheckFailedException("The device tests did not all run and pass:", faults);
        }
    }
}
