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
            NanoAssembly built = workbench.Build(project);
            foreach (NanoAssembly part in built.Deployment)
            {
                log.WriteLine($"  {part.Pe.Bytes.Length,8:N0} bytes  {part.Name}.pe");
            }

            log.WriteLine($"  {built.ImageBytes,8:N0} bytes  deployment image");

            // Debug is the larger, and what Visual Studio builds unless told otherwise.
            int debugBytes = workbench.Build(project, OptimizationLevel.Debug).Pe.ByteCodeBytes;
            log.WriteLine($"  {built.Pe.ByteCodeBytes,8:N0} bytes  its own byte code; "
                + $"{debugBytes:N0} in Debug, of at most {PeFile.MostByteCodeBytes:N0}");
        }
    }
}
