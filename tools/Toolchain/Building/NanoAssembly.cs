namespace NanoUpsampler.Toolchain.Building;

/// <summary>An assembly in both forms: the .dll or .exe to compile against, and the .pe that nanoCLR loads.</summary>
internal sealed record NanoAssembly(string Name, string ManagedPath, string PePath, IReadOnlyList<NanoAssembly> References)
{
    public PeFile Pe => PeFile.Read(PePath);

    /// <summary>All that must be loaded with it, each once: mscorlib first and itself last.</summary>
    public IReadOnlyList<NanoAssembly> Deployment =>
    [
        .. References.SelectMany(reference => reference.Deployment).Append(this)
            .DistinctBy(assembly => assembly.Name).OrderBy(assembly => assembly.Name != "mscorlib"),
    ];

    public int ImageBytes => Deployment.Sum(assembly => PeFile.Padded(assembly.Pe.Bytes.Length));
}
