using NanoUpsampler.Analysis;
using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Panel.Display;

/// <summary>All that a tab shows at one moment. It goes to the page as JSON.</summary>
internal sealed class Frame(BoardState board, Generator? generator, Picture? picture, View view)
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
        ["median"] = $"{board.Status.Settings.Median}",
    };

    /// <summary>The numbers that the words auto, mid and fit stand for. The automatic bias follows the input's mean.</summary>
    public Dictionary<string, double> InUse => new()
    {
        ["bias"] = board.Status.Settings.Bias != Scaling.AutoBias ? board.Status.Settings.Scaling.Bias
            : Math.Round(board.Codes?.History.Average() ?? Settings.TopAdcCode / 2.0),
        ["gain"] = board.Status.GainInUsePpm / (double)Scaling.UnitGain,
    };

    public bool HasMedian => board.HasMedian;

    /// <summary>The panel has saved what is playing, as far as it can tell.</summary>
    public bool IsSaved => board.Saved == board.Status.Settings;

    public IReadOnlyList<string> Errors => board.Errors;

    public IEnumerable<string> Kernels =>
        [.. board.Kernels.BuiltIn, .. board.Kernels.Unknown, .. board.Kernels.UserTable is null ? [] : new[] { Settings.UserKernel }];

    public string? KernelGoodFor => KernelCatalog.Find(board.Status.Settings.Kernel)?.GoodFor;

    public int HighestRateHz => board.Status.HighestRateHz;

    public int Late => board.Status.Late;

    public int Clipped => board.Status.Clipped;

    public CheckTotals Check => board.Check;

    public string? Loss => board.Loss;

    public string? StreamRefusal => board.StreamRefusal;

    /// <summary>By this a tab freezes the screen.</summary>
    public Guid? PictureName => picture?.Name;

    /// <summary>Null while there is no signal.</summary>
    public Screen? Screen => picture is null ? null : Screen.Of(picture.Codes, board.Kernels, view);
}
