using NanoUpsampler.Analysis;
using NanoUpsampler.Link;
using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Panel.Display;

/// <summary>All that a tab shows at one moment. It goes to the page as JSON.</summary>
internal sealed class Frame(BoardState board, Generator? generator, View view)
{
    public string Identity => board.Identity;

    public bool HasGenerator => generator is not null;

    /// <summary>The value of each control, by its name.</summary>
    public Dictionary<string, string> Controls => new(generator?.Controls ?? [])
    {
        ["kernel"] = board.Status.Settings.Kernel,
        ["factor"] = $"{board.Status.Settings.Factor}",
        ["rate"] = $"{board.Status.Settings.RateHz}",
        ["bias"] = board.Status.Settings.BiasText,
        ["gain"] = board.Status.Settings.GainText,
    };

    public IEnumerable<string> Kernels =>
        [.. board.Kernels.BuiltIn, .. board.Kernels.Unknown, .. board.Kernels.UserTable is null ? [] : new[] { Settings.UserKernel }];

    public string? KernelGoodFor => KernelCatalog.Find(board.Status.Settings.Kernel)?.GoodFor;

    public int HighestRateHz => board.Status.HighestRateHz;

    public int Late => board.Status.Late;

    public int Clipped => board.Status.Clipped;

    public CheckTotals Check => board.Check;

    public string? Loss => board.Loss;

    public string? StreamRefusal => board.StreamRefusal;

    /// <summary>Null while there is no signal.</summary>
    public Screen? Screen => board.Codes is null ? null : Screen.Of(board.Codes, board.Kernels, view);
}
