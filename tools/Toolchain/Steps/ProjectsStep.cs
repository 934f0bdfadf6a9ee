using Microsoft.CodeAnalysis;
using NanoUpsampler.Toolchain.Building;
using NanoUpsampler.Toolchain.Projects;

namespace NanoUpsampler.Toolchain.Steps;

/// <summary>Compiles, scans and converts every .nfproj against the real libraries, and prints the sizes.</summary>
internal static class ProjectsStep
{
    public static void Run(Workbench workbench, TextWriter log)
    {
        foreach (NanoProject project in Repository.NanoProjects())
        {
            log.WriteLine(Repository.Relative(project.FilePath));
            workbench.Scan(project);
            NanoAssembly built = workbench.Build(project);
            foreach (NanoAssembly part in built.Deployment)
            {
                log.WriteLine($"  {part.Pe.Bytes.Length,8:N0} bytes  {part.Name}.pe");
            }

            log.WriteLine($"  {built.ImageBytes,8:N0} bytes  deployment image");

            NanoAssembly debug = workbench.Build(project, OptimizationLevel.Debug);
            int debugBytes = debug.Pe.ByteCodeBytes;
            log.WriteLine($"  {built.Pe.ByteCodeBytes,8:N0} bytes  its own byte code; "
                + $"{debugBytes:N0} in Debug, of at most {ByteCode.MostBytes:N0}");

            // The desktop suite has no converter, and relies on this count.
            int counted = ByteCode.Count(File.ReadAllBytes(debug.ManagedPath));
            if (counted != debugBytes)
            {
                throw new CheckFailedException($"The byte code of {debug.Name} was counted as {counted:N0} bytes, not {debugBytes:N0}.");
            }

            ByteCode.RequireRoom(debug.Name, debugBytes);
        }
    }
}
