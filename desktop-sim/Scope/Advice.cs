namespace NanoUpsampler.Scope;

/// <summary>What to capture instead, in the words that every verdict uses.</summary>
internal static class Advice
{
    public const string GoodSignal = "a sweep, or two or three tones, reaching about 0.35 of the ADC's rate and filling most of its range";
    public const string GoodLength = "about 120 inputs, with 4 or more points for each step of the DAC";

    public const string NoSteps =
        "No regular steps of a DAC show: the probe is behind a filter, or the capture has too few points in a step, or too few steps. "
        + $"Probe the DAC pin ahead of any filter, and capture {GoodLength}, of {GoodSignal}.";

    public const string OnlySwitches =
        $"The DAC pin only switches between two levels, as a clock would. Check the probes, and capture {GoodSignal}.";
}
