using System.Text.RegularExpressions;
using static NanoUpsampler.Toolchain.Firmware.Cue;

namespace NanoUpsampler.Toolchain.Firmware;

/// <summary>What the firmware is put through, from power-up on.</summary>
internal static class Script
{
    private const string NoError = "0,\"No error\"";

    // Each rate gives I2S a frame rate that locks. The DAC's periods are mostly no whole number of microseconds.
    private static readonly (int Factor, int DacHz, int I2sHz)[] Rates =
        [(1, 3001, 2500), (2, 1700, 2500), (5, 701, 1000), (8, 441, 1000), (32, 110, 1000), (64, 53, 500)];

    private static readonly string[] KernelsAtEveryFactor = ["hold", "linear", "min-norm", "lagrange4"];

    private static readonly (string Kernel, int Factor, int Bias, int GainPpm)[] Others =
    [
        ("min-norm", 8, Scaling.AutoBias, Scaling.UnitGain),
        ("sine-lobe", 32, Scaling.AutoBias, Scaling.FitGain),
        ("parabola", 5, 1900, 750_000),
        ("hold", 8, Scaling.AutoBias, 2_500_000),
        ("linear", 5, Scaling.MidBias, Scaling.MaxGain),
        ("lagrange3", 8, Scaling.AutoBias, Scaling.UnitGain),
        ("lagrange8", 5, Scaling.AutoBias, Scaling.UnitGain),
        ("halfband", 32, Scaling.MidBias, Scaling.UnitGain),
        ("cic4+comp", 8, Scaling.MidBias, 1_250_000),
        ("cic3-direct", 5, Scaling.MidBias, Scaling.UnitGain),
        ("cic5-direct", 64, Scaling.AutoBias, 1_500_000),
        ("farrow4", 5, Scaling.MidBias, Scaling.UnitGain),
        ("farrow7", 2, Scaling.AutoBias, Scaling.FitGain),
        ("user", 2, Scaling.AutoBias, Scaling.UnitGain),
        ("user", 2, 2000, 500_000),
    ];

    private static readonly Scene Boot = new("min-norm", 5, 200, UsesI2s: false, Scaling.AutoBias);

    /// <summary>Just enough to show that the firmware has booted, plays, and answers.</summary>
    public static IReadOnlyList<Cue> BootOnly => [new("play 3"), Ask("CONF?;SYST:ERR?", $"{Boot.Settings};{NoError}")];

    public static IReadOnlyList<Cue> For(bool hasI2s) =>
    [
        Play(Boot),
        Press,
        Play(Boot with { Kernel = "parabola" }),
        .. Conversation(),
        .. Scenes(usesI2s: false),
        .. hasI2s ? Scenes(usesI2s: true) : [Ask("OUTP I2S;:SYST:ERR?;:OUTP?", "-241,\"Hardware missing;this build has no I2S\";DAC")],
        .. Calibration(hasI2s),
        Ask("*RST;CONF?;SYST:ERR?", $"{Boot.Settings};{NoError}"),
        Play(Boot),
        .. Memory(),
    ];

    // Three saves, so that each file is written and one is written over.
    private static Cue[] Memory()
    {
        var saved = new Scene("user", 2, 1700, UsesI2s: false, Scaling.AutoBias) { GainPpm = Scaling.FitGain };
        return
        [
            Ask($"*SAV 0;*SAV 0;CONF {saved.Settings};*SAV 0;*RST;TABL:BEG 1,0,1;DATA 1;END;:SYST:ERR?", NoError),
            Ask("*RCL 0;CONF?;TABL?;SYST:ERR?", $"{saved.Settings};2,0,{string.Join(',', Scene.UserWeights)};{NoError}"),
            Play(saved),
            LongPress,
            Ask("CONF?;FACT 2;*RCL 0;CONF?;SYST:ERR?", $"{Boot.Settings};{Boot.Settings};{NoError}"),

            // A median is stored in a later version of the file.
            Ask("MED 3;*SAV 0;*RST;MED?;*RCL 0;MED?;SYST:ERR?", $"1;3;{NoError}"),
            Play(Boot with { Median = 3 }),
        ];
    }

    private static IEnumerable<Cue> Scenes(bool usesI2s)
    {
        Scene At(string kernel, int factor)
        {
            var (_, dacHz, i2sHz) = Rates.Single(rate => rate.Factor == factor);
            return new Scene(kernel, factor, usesI2s ? i2sHz : dacHz, usesI2s);
        }

        var stalled = new Scene("min-norm", 5, 500, usesI2s) { MissedBeats = 10 };
        return KernelsAtEveryFactor.SelectMany(kernel => Rates.Select(rate => At(kernel, rate.Factor)))
            .Concat(Others.Select(other => At(other.Kernel, other.Factor) with { Bias = other.Bias, GainPpm = other.GainPpm }))
            .Append(stalled)
            .SelectMany(Perform)
            .Concat(WithMedian(new Scene("min-norm", 5, 500, usesI2s) { Median = 3 }))
            .Concat(WithMedian(new Scene("lagrange4", 8, 500, usesI2s) { Median = 5 }))
            .Concat(new[] { At("min-norm", 5), At("parabola", 64) }.SelectMany(scene => Stream(scene with { Bias = Scaling.AutoBias })));
    }

    // Raw, the last DAC code that counts is the furthest off: 200 + 14 × 254 is 308 below 16 × 254.
    private static IEnumerable<Cue> Calibration(bool hasI2s) =>
    [
        Ask("CAL:RUN;RES?;KNOT?;:SYST:ERR?", $"0,308,[01];{string.Join(',', Scene.Correction.Knots())};{NoError}"),
        .. Perform(new Scene("lagrange4", 5, 701, UsesI2s: false) { IsCalibrated = true }),
        .. Perform(new Scene("linear", 32, hasI2s ? 1000 : 110, hasI2s) { IsCalibrated = true }),
        Ask("CAL:CLE;ACT?", "0"),
    ];

    private static Cue[] WithMedian(Scene scene) =>
    [
        Ask($"CONF {scene.Settings};MED {scene.Median};MED?;SYST:ERR?", $"{scene.Median};{NoError}"),
        Play(scene),
        Ask("STAT:LATE?;:MED 1;MED?", "0;1"),
    ];

    // The checksums wrap many times. The desktop's tests judge their values, and the runtime must print the same.
    private static Cue[] Stream(Scene scene) =>
    [
        Ask($"CONF {scene.Settings};STR:DATA?;STAR;:SYST:ERR?", $"OFF;{NoError}"),
        Play(scene),
        Ask("STR:DATA?;DATA?;:STAT:LATE?", "AAAAA[A-Za-z0-9+/]{200,};[A-Za-z0-9+/]{52,};0"),
    ];

    private static IEnumerable<Cue> Perform(Scene scene) =>
    [
        Ask($"CONF {scene.Settings};CONF?;SYST:ERR?", Regex.Escape($"{scene.Settings};{NoError}")),
        Play(scene),
        .. scene.MissedBeats > 0 ? [Stall(scene), new Cue($"play {Scene.Inputs}")] : Array.Empty<Cue>(),
        Ask("STAT:LATE?;CLIP?",
            $@"{scene.MissedOutputs};{(scene.GainPpm > Scaling.UnitGain ? @"[1-9]\d*" : scene.GainPpm == Scaling.FitGain ? "0" : @"\d+")}"),
    ];

    private static Cue[] Conversation() =>
    [
        Ask("*idn?", @"NanoUpsampler,ESP32,0,[\d.]+"),
        Ask("*TST?;*OPC?;:SYSTem:ERRor?\r", $"0;1;{NoError}"),
        Ask("*ESR?;*ESE 32.5;*SRE 255;*OPC;*ESE?;*SRE?;*STB?;*ESR?", "128;33;191;112;1"),
        Ask("STATus:QUEStionable:ENABle 65535;ENAB?;:STAT:QUESTIONABLES?;:SYST:ERR?", "32767;-113,.*"),
        Ask("FACT? MAX;BIAS? DEF;GAIN? MIN;RATE? MIN", @"64;AUTO;0\.000001;1"),
        Ask("KERN:CAT?", Regex.Escape(string.Join(',', Kernels.Names().Append("user")))),
        Ask("kernel linear;factor 4;rate 1.0E2;bias 2.047e+3;gain .123456;conf?", @"linear,4,DAC,2047,0\.123456,100"),
        Ask("RATE 50;RATE 1 e 2;RATE?;:TABL:BEG 1,0,1;DATA -2147483648;DATA?", "100;1,0,-2147483648"),
        Ask("GAIN FIT;STAT:GAIN?;:BENC? hold,2;:STAT:MAXR?", @"0\.99\d+;\d+;\d+"),

        // A quarter of the way from 0 to 3840 is 960, which is 60 at the DAC.
        Ask("PROC? linear,4,DAC,MID,1,0,3840", "0,0,0,0,60,120,180,240"),
        Ask("RATE 900000;SYST:ERR?", @"-222,""Data out of range;the highest rate that the board can hold is \d+"""),
        Ask("RATE 1E99;FACT -5;FACT 4294967300;FACT 2.5;KERN nope;NOPE;SYST:ERR:COUN?", "6"),
        Ask("SYST:ERR?;ERR?;ERR?;ERR?;ERR?;ERR?", "(-222,[^;]+;){3}(-224,[^;]+;){2}-113,[^;]+"),
        Ask("CONF halfband,5,DAC,MID,1,100;SYST:ERR?", "-221,.*power of two.*"),
        Tell(new string('A', 5000)),
        Tell("FACT 9\u0001\u00ff\u0080"),
        Ask("SYST:ERR?;ERR?;ERR?;:CONF?", $"-363,[^;]+;-101,[^;]+;{NoError};linear,4,DAC,2047,FIT,100"),
        Ask("REC:STAR 3;*OPC?", "1"),
        new("play 5"),
        Ask("REC:COUN?;ADC?;DAC?", @"3;\d+(,\d+){2};\d+(,\d+){11}"),
        Tell($"TABL:BEG 2,0,{Scene.UserWeights.Count};DATA {string.Join(',', Scene.UserWeights)};END"),
        Ask("TABL?;SYST:ERR?", $"2,0,{string.Join(',', Scene.UserWeights)};{NoError}"),
    ];
}
