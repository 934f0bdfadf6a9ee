using NanoUpsampler.Conversion.Interpolation;
using NanoUpsampler.Conversion.Sinc;
using NanoUpsampler.Files;

namespace NanoUpsampler.Conversion;

/// <summary>How a request is met: by the windowed sinc, by a kernel's table, or by the Farrow resampler where no table can.</summary>
/// <param name="Interpolator">Does the work.</param>
/// <param name="Kernel">The kernel's name.</param>
/// <param name="GainPpm">The gain in use, in millionths.</param>
/// <param name="Overshoot">The most that an output's swing can be, as a multiple of the input's, with that gain.</param>
internal sealed record ConversionPlan(Interpolator Interpolator, string Kernel, int GainPpm, double Overshoot)
{
    /// <summary>The band-limited kernel, which the board does not have.</summary>
    public const string SincKernel = "sinc";

    /// <summary>The cleanest of the board's kernels that work at every ratio and delay.</summary>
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

        if (request is { Factor: null, ToRateHz: null, DelayInputs: null, IsSinc: false })
        {
            throw new InputException("Say what to convert to: --factor L or --to-rate HZ, or --delay SAMPLES alone to keep the rate.");
        }
    }

    public static ConversionPlan For(ConversionRequest request, double inputRateHz)
    {
        Check(request);
        Ratio ratio = request.ToRateHz is double toHz ? Ratio.Between(inputRateHz, toHz) : new Ratio(request.Factor ?? 1, 1);
        double delayInputs = request.DelayInputs ?? 0;
        if (request.IsSinc)
        {
            return WithSinc(ratio, delayInputs, request.Scaling.GainPpm);
        }

        string? kernel = request.Kernel ?? (request.Factor is null ? AnyRatioKernel : null);
        double delayOutputs = delayInputs * ratio.Outputs;
        if (ratio.Inputs != 1 || ratio.Outputs > KernelTable.MaxFactor)
        {
            string rates = $"{inputRateHz:G12} Hz to {request.ToRateHz:G12} Hz is {ratio}";
            return WithFarrow(request, ratio, delayInputs, $"a table needs a whole ratio up to {KernelTable.MaxFactor}, and {rates}");
        }

        if (!IsWholeOutputs(delayInputs, ratio))
        {
            string delay = $"--delay {delayInputs} at factor {ratio} is {delayOutputs:G9} outputs";
            return WithFarrow(request, ratio, delayInputs, $"a table delays by whole outputs, and {delay}");
        }

        return WithTable(request.BuildTable(kernel, ratio.Outputs), request.Scaling, (long)Math.Round(delayOutputs));
    }

    /// <summary>The same bits as <see cref="Upsampler.Create"/> gives, with the kernel's delay taken out and another put in.</summary>
    public static ConversionPlan WithTable(KernelTable table, Scaling scaling, long delayOutputs = 0)
    {
        int gainPpm = GainFit.Resolve(table, scaling);
        Interpolator interpolator = table.Form switch
        {
            KernelForm.CombsAndIntegrators => PolyphaseInterpolator.OfDirectCic(table, gainPpm, delayOutputs),
            KernelForm.Farrow when table.Factor > 1 =>
                new FarrowInterpolator(table.Order, new Ratio(table.Factor, 1), gainPpm, delayOutputs, table.Factor),
            _ => PolyphaseInterpolator.OfTable(table, scaling, delayOutputs),
        };
        int fittingGainPpm = GainFit.Resolve(table, new Scaling(scaling.InBits, scaling.OutBits, scaling.Bias, Scaling.FitGain));
        return new ConversionPlan(interpolator, table.Name, gainPpm, (double)gainPpm / fittingGainPpm);
    }

    private static bool IsWholeOutputs(double delayInputs, Ratio ratio) =>
        Math.Abs(Math.IEEERemainder(delayInputs * ratio.Outputs, 1)) <= WholeDelayToleranceInputs * ratio.Outputs;

    private static ConversionPlan WithSinc(Ratio ratio, double delayInputs, int gainPpm)
    {
        if (ratio.Outputs == ratio.Inputs && IsWholeOutputs(delayInputs, ratio))
        {
            gainPpm = gainPpm == Scaling.FitGain ? Scaling.UnitGain : gainPpm;
            return new(new WholeDelay((long)Math.Round(delayInputs), gainPpm), SincKernel, gainPpm, (double)gainPpm / Scaling.UnitGain);
        }

        if (ratio.Inputs > (long)ratio.Outputs * SincInterpolator.MostInputsPerOutput)
        {
            throw TooFarDown(ratio);
        }

        var sinc = SincInterpolator.Create(ratio, delayInputs, gainPpm);
        return new(sinc, SincKernel, sinc.GainPpm, sinc.Filter.Overshoot * sinc.GainPpm / Scaling.UnitGain);
    }

    private static InputException TooFarDown(Ratio ratio) => new(
        $"The ratio {ratio} is past {SincKernel}'s limit: it lowers a rate by at most {SincInterpolator.MostInputsPerOutput} times. "
        + $"Convert in two steps, or give --kernel {AnyRatioKernel}, which does not filter.");

    private static ConversionPlan WithFarrow(ConversionRequest request, Ratio ratio, double delayInputs, string whyNoTable)
    {
        // Options such as --compensate can make another kernel of the name, so the table has the last word.
        string name = request.Kernel ?? AnyRatioKernel;
        name = BasePoints(name.ToLowerInvariant()) is null ? name : request.BuildTable(name, 1).Name;
        int points = BasePoints(name) ?? throw new InputException(
            $"The kernel '{name}' cannot do this: {whyNoTable}. "
            + "Any ratio and delay work with sinc, lagrange2 to lagrange8, farrow2 to farrow8, linear, cic2 or intfilt.");
        int gainPpm = request.Scaling.GainPpm;
        if (gainPpm == Scaling.FitGain)
        {
            throw new InputException($"--gain fit comes from a table, but {whyNoTable}. Give a number: at 0.66 no input can clip.");
        }

        long delaySteps = (long)Math.Round(delayInputs * DelayStepsPerInput);
        var interpolator = new FarrowInterpolator(points, ratio, gainPpm, delaySteps, DelayStepsPerInput);
        return new ConversionPlan(interpolator, name, gainPpm, LagrangeOvershoot * gainPpm / Scaling.UnitGain);
    }

    private static int? BasePoints(string kernel) => Kernels.Find(kernel) is { BasePoints: > 0 and int points } ? points : null;
}
