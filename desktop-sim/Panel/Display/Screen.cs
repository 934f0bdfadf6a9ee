using NanoUpsampler.Analysis;
using NanoUpsampler.Link;
using NanoUpsampler.Panel.Following;
using NanoUpsampler.Plots;

namespace NanoUpsampler.Panel.Display;

/// <summary>The signal, drawn and measured as one tab wants it.</summary>
/// <param name="TracesSvg">The samples and the steps.</param>
/// <param name="SpectrumSvg">The outputs' spectrum.</param>
/// <param name="IsTriggered">False if the traces run free.</param>
/// <param name="Tone">Null if the input is no steady tone.</param>
/// <param name="IsSettling">Too little has come since the kernels settled to say that there is none.</param>
/// <param name="SecondRefusal">Why the second kernel is not shown; null if it is, or none was asked for.</param>
internal sealed record Screen(string TracesSvg, string SpectrumSvg, bool IsTriggered, Tone? Tone, bool IsSettling, string? SecondRefusal)
{
    public static Screen Of(RecentCodes codes, BoardKernels kernels, View view)
    {
        List<RecentCodes> played = [codes];
        string? secondRefusal = null;
        try
        {
            if (view.SecondKernel is string name)
            {
                played.Add(codes.Through(TableOf(name, codes.Table.Factor, kernels.UserTable)));
            }
        }
        catch (RefusedException refusal)
        {
            secondRefusal = refusal.Message;
        }

        // The newest inputs are left off, since their outputs are still in the kernels.
        int[] inputs = codes.Inputs;
        double delayInputs = Math.Ceiling(played.Max(each => each.Table.DelayOutputs()) / codes.Table.Factor);
        double latestStart = Math.Max(inputs.Length - 1 - delayInputs - view.SpanInputs, 0);
        double? crossing = Trigger.Find(inputs, view.Edge, latestStart);

        var outputs = played.ConvertAll(each => (each.Table, each.Outputs));
        var plot = new LivePlot(inputs, outputs, codes.Settings.Scaling, codes.Settings.RateHz)
        {
            Width = view.WidthPixels,
            Height = view.HeightPixels,
        };
        string traces = plot.Traces(crossing ?? latestStart, view.SpanInputs);
        int settled = played.Min(each => each.SettledInputs);
        Tone? tone = Tone.Find(played, settled);
        return new(traces, plot.Spectra(), crossing is not null, tone, tone is null && settled < RecentCodes.ShownInputs, secondRefusal);
    }

    private static KernelTable TableOf(string name, int factor, KernelTable? userTable) =>
        name != Settings.UserKernel ? Kernels.Build(name, factor)
        : userTable?.Factor == factor ? userTable
        : throw new RefusedException($"The board has no user table for factor {factor}.");
}
