namespace NanoUpsampler.Toolchain.Building;

/// <summary>The compiler's output, with embedded symbols, and the paths of the assemblies that it was compiled against.</summary>
internal sealed record CompiledAssembly(string Name, byte[] Image, IReadOnlyList<string> References)
{
    /// <returns>The path of the new file.</returns>
    public string SaveIn(string folder)
    {
        string path = Path.Combine(folder, Name + ".dll");
        File.WriteAllBytes(path, Image);
        return path;
    }
}
