using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Running;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Has nanoCLR build every kernel at every factor, and holds each table to the desktop's.</summary>
internal static class TablesStep
{
    public static SourceSet Sources => SourceSet.ProgramWithShared("Tables", "tools/Nano/Tables");

    public static void Run(Workbench workbench, TextWriter log)
    {
        IReadOnlyList<string> printed = workbench.Run(workbench.Build(Sources, workbench.Library("mscorlib")), TimeSpan.FromMinutes(5));
        Judge(printed, DesktopRun.Run(Sources), log);
    }

    public static void Judge(IReadOnlyList<string> nanoClr, IReadOnlyList<string> desktop, TextWriter log)
    {
        Agreement.Require(nanoClr, desktop);
        int due = Kernels.Names().Sum(name => Enumerable.Range(1, KernelTable.MaxFactor).Count(factor => Kernels.Suits(name, factor)));
        log.WriteLine(nanoClr.Count == due
            ? $"{nanoClr.Count:N0} of {due:N0} tables are the desktop's, bit for bit"
            : throw new CheckFailedException($"{nanoClr.Count} lines came for {due} tables. The last:", nanoClr[^1]));
    }
}
