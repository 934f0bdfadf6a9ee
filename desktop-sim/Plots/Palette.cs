using OxyPlot;

namespace NanoUpsampler.Plots;

/// <summary>Okabe and Ito's colours, which stay distinct with any common colour blindness. Their yellow is too faint on white.</summary>
internal static class Palette
{
    public static readonly OxyColor Blue = OxyColor.Parse("#0072B2");
    public static readonly OxyColor Vermilion = OxyColor.Parse("#D55E00");
    public static readonly OxyColor Green = OxyColor.Parse("#009E73");
    public static readonly OxyColor Orange = OxyColor.Parse("#E69F00");
    public static readonly OxyColor Purple = OxyColor.Parse("#CC79A7");
    public static readonly OxyColor Sky = OxyColor.Parse("#56B4E9");
    public static readonly OxyColor Ink = OxyColor.Parse("#222222");
    public static readonly OxyColor Grey = OxyColor.Parse("#888888");
    public static readonly OxyColor Grid = OxyColor.Parse("#E6E6E6");

    private static readonly OxyColor[] Round = [Blue, Vermilion, Green, Orange, Purple, Sky, Ink];

    public static OxyColor At(int index) => Round[index % Round.Length];
}
