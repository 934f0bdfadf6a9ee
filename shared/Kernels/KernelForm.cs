namespace NanoUpsampler
{
    /// <summary>How a kernel's outputs are computed. Every form has a table that describes it.</summary>
    internal enum KernelForm
    {
        Table,
        CombsAndIntegrators,
        Farrow,
    }
}
