using NanoUpsampler.Conversion.Interpolation;
using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>How a request is met: by a table where one can, and by the Farrow resampler where none can.</summary>
/// <param name="Interpolator">Does the work.</param>
/// <param name="Kernel">The kernel's name.</param>
/// <param name="GainPpm">The gain in use, in millionths.</param>
/// <param name="Overshoot">The most that an output's swing can be, as a multiple of the input's, with that gain.</param>
internal sealed record ConversionPlan(Interpolator Interpolator, string Kernel, int GainPpm, double Overshoot)
{
    /// <summary>The cleanest kernel that works at every ratio and delay.</summary>
    public const string AnyRatioKernel = "lagrange8";

    // Finer than the resampler's own 2^-30 can tell.
    private const int DelayStepsPerInput = 1_000_000_000;

    // Lets 0.333333 stand for one output at factor 3. It moves no output by a tenth of a code.
    private const double WholeDelayToleranceInputs = 1e-6;

    // The magnitudes of Lagrange's weights sum to at most 1.49, with 7 or 8 base points.
    private const double LagrangeOvershoot = 1.5;

    /// <summary>Refuses a request that is wrong whatever the file holds.</summary>
    public static void Check(ConversionRequest request)
    {
        if (request is { Factor: not null, ToRateHz: not null })
        {
            throw new InputException("--factor and --to-rate both set the output's rate. Give one of them.");
        }

        if (request is { Factor: null, ToRateHz: null, DelayInputs: null })
        {
            throw new InputException("Say what to convert to: --factor L or --to-rate HZ, or --delay SAMPLES alone to keep the rate.");
        }
    }

    public static ConversionPlan For(ConversionRequest request, double inputRateHz)
    {
        Check(request);
        Ratio ratio = request.ToRateHz is double toHz ? Ratio.Between(inputRateHz, toHz) : new Ratio(request.Factor ?? 1, 1);
        double delayInputs = request.DelayInputs ?? 0;
        double delayOutputs = delayInputs * ratio.Outputs;
        string? whyNoTable =
            ratio.Inputs != 1 || ratio.Outputs > KernelTable.MaxFactor
                ? $"a table needs a whole ratio up to {KernelTable.MaxFactor}, and {inputRateHz:G12} Hz to {request.ToRateHz:G12} Hz is {ratio}"
            : Math.Abs(delayOutputs - Math.Round(delayOutputs)) > WholeDelayToleranceInputs * ratio.Outputs
                ? $"a table delays by whole outputs, and --delay {delayInputs} at factor {ratio} is {delayOutputs:G9} outputs"
            : null;

        // Without --factor the default is one kernel at every rate, so that the quality does not hang on the ratio being whole.
        return whyNoTable is null
            ? WithTable(request.BuildTable(request.Kernel ?? (request.Factor is null ? AnyRatioKernel : null), ratio.Outputs), request.Scaling, (long)Math.Round(delayOutputs))
            : WithFarrow(request, ratio, delayInputs, whyNoTable);
    }

    /// <summary>The same bits as <see cref="Upsampler.Create"/> gives, with the kernel's delay taken out and another put in.</summary>
    public static ConversionPlan WithTable(KernelTable table, Scaling scaling, long delayOutputs = 0)
    {
        int gainPpm = GainFit.Resolve(table, scaling);
        Interpolator interpolator = table.Form switch
        {
            KernelForm.CombsAndIntegrators => PolyphaseInterpolator.OfDirectCic(table, gainPpm, delayOutputs),
            KernelForm.Farrow when table.Factor > 1 => new FarrowInterpolator(table.Order, new Ratio(table.Factor, 1), gainPpm, delayOutputs, table.Factor),
            _ => PolyphaseInterpolator.OfTable(table, scaling, delayOutputs),
        };
        int fittingGainPpm = GainFit.Resolve(table, new Scaling(scaling.InBits, scaling.OutBits, scaling.Bias, Scaling.FitGain));
        return new ConversionPlan(interpolator, table.Name, gainPpm, (double)gainPpm / fittingGainPpm);
    }

    private static ConversionPlan WithFarrow(ConversionRequest request, Ratio ratio, double delayInputs, string whyNoTable)
    {
        // Options such as --compensate can make another kernel of the name, so the table has the last word.
        string name = request.Kernel ?? AnyRatioKernel;
        name = BasePoints(name.ToLowerInvariant()) is null ? name : request.BuildTable(name, 1).Name;
        int points = BasePoints(name) ?? throw new InputException(
            $"The kernel '{name}' cannot do this: {whyNoTable}. Any ratio and delay work with lagrange2 to lagrange8, farrow2 to farrow8, linear, cic2 or intfilt.");
        int gainPpm = request.Scaling.GainPpm;
        if (gainPpm == Scaling.FitGain)
        {
            throw new InputException($"--gain fit comes from a table, but {whyNoTable}. Give a number: at 0.66 no input can clip.");
        }

        var interpolator = new FarrowInterpolator(points, ratio, gainPpm, (long)Math.Round(delayInputs * DelayStepsPerInput), DelayStepsPerInput);
        return new ConversionPlan(interpolator, name, gainPpm, LagrangeOvershoot * gainPpm / Scaling.UnitGain);
    }

    private static int? BasePoints(string kernel) => Kernels.Find(kernel) is { BasePoints: > 0 and int points } ? points : null;
}
