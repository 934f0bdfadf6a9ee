namespace NanoUpsampler.Link;

/// <summary>The kernels that a board can play.</summary>
/// <param name="BuiltIn">Those that the desktop has too.</param>
/// <param name="Unknown">Those that only the board has.</param>
/// <param name="UserTable">Null if none is loaded.</param>
internal sealed record BoardKernels(IReadOnlyList<string> BuiltIn, IReadOnlyList<string> Unknown, KernelTable? UserTable)
{
    public static BoardKernels Of(RemoteBoard board)
    {
        string[] names = [.. board.ReadCatalog().Except([Settings.UserKernel])];
        return new([.. names.Intersect(Kernels.Names())], [.. names.Except(Kernels.Names())], board.ReadUserTable());
    }

    /// <summary>Those that work at a factor, or <paramref name="only"/> that one.</summary>
    /// <exception cref="RefusedException">That one is not among them.</exception>
    public List<string> NamesAt(int factor, string? only)
    {
        string[] user = UserTable?.Factor == factor ? [Settings.UserKernel] : [];
        List<string> names = [.. BuiltIn.Concat(Unknown).Where(name => Kernels.Suits(name, factor)), .. user];
        return only is null ? names
            : names.Find(name => name.Equals(only, StringComparison.OrdinalIgnoreCase)) is string found ? [found]
            : throw new RefusedException(
                $"The board has no kernel '{LineChannel.Excerpt(only)}' at factor {factor}. Choose from {string.Join(", ", names)}.");
    }
}
