using System.Buffers.Binary;

namespace NanoUpsampler.Toolchain.Building;

/// <summary>An assembly in both forms: the .dll or .exe to compile against, and the .pe that nanoCLR loads.</summary>
internal sealed record NanoAssembly(string Name, string ManagedPath, string PePath, IReadOnlyList<NanoAssembly> References)
{
    /// <summary>Methods are found by 16-bit offsets. The metadata processor refuses an assembly with more.</summary>
    public const int MostByteCodeBytes = ushort.MaxValue;

    public long PeBytes => new FileInfo(PePath).Length;

    /// <summary>From the .pe header, which has the start of each table and, further on, its padding.</summary>
    public int ByteCodeBytes
    {
        get
        {
            const int Starts = 40, Paddings = 108, ByteCodeTable = 13;
            byte[] pe = File.ReadAllBytes(PePath);
            int StartOf(int table) => BinaryPrimitives.ReadInt32LittleEndian(pe.AsSpan(Starts + (sizeof(int) * table)));
            return StartOf(ByteCodeTable + 1) - StartOf(ByteCodeTable) - pe[Paddings + ByteCodeTable];
        }
    }

    /// <summary>All that must be loaded with it, each once: mscorlib first and itself last.</summary>
    public IReadOnlyList<NanoAssembly> Deployment =>
    [
        .. References.SelectMany(reference => reference.Deployment).Append(this)
            .DistinctBy(assembly => assembly.Name).OrderBy(assembly => assembly.Name != "mscorlib"),
    ];

    /// <summary>The size of the flashable image, in which each .pe is padded to a multiple of 4.</summary>
    public long ImageBytes => Deployment.Sum(assembly => (assembly.PeBytes + 3) / 4 * 4);
}
