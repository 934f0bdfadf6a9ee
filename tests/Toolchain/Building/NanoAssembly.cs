namespace NanoUpsampler.Toolchain.Building;

/// <summary>An assembly in both forms: the .dll or .exe to compile against, and the .pe that nanoCLR loads.</summary>
internal sealed record NanoAssembly(string Name, string ManagedPath, string PePath, IReadOnlyList<NanoAssembly> References)
{
    public long PeBytes => new FileInfo(PePath).Length;

    /// <summary>All that must be loaded with it, each once: mscorlib first and itself last.</summary>
    public IReadOnlyList<NanoAssembly> Deployment =>
    [
        .. References.SelectMany(reference => reference.Deployment).Append(this)
            .DistinctBy(assembly => assembly.Name).OrderBy(assembly => assembly.Name != "mscorlib"),
    ];

    /// <summary>The size of the flashable image, in which each .pe is padded to a multiple of 4.</summary>
    public long ImageBytes => Deployment.Sum(assembly => (assembly.PeBytes + 3) / 4 * 4);
}
