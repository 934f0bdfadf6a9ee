using NanoUpsampler.Esp32;

namespace NanoUpsampler.Tests.Board;

[TestClass]
public sealed class ConsoleFuzzTests
{
    private static readonly string[] Harmless =
    [
        "*IDN?", "*OPC?", "*CLS", "*WAI", "SYST:ERR?", "SYSTem:ERRor:COUNt?",
        "STAT:LATE?", "CLIP?", "MAXR?", "STAT:GAIN?", "STAT:CLE", "KERN?", "KERN:CAT?",
        "CONF?", "GAIN?", "RATE?", "REC:CAP?", "REC:COUN?", "REC:ADC?", "REC:DAC?", "TABL?", "TABL:DATA ", "RATE 9999", "OUTP?",
    ];

    private static readonly string[] Changing =
    [
        "KERN ", "FACT ", "RATE ", "BIAS ", "GAIN ", "OUTP ", "CONF ", "*RST",
        "PROC? ", "BENC? ", "REC:STAR ", "TABL:BEG 2,1,2", "TABL:END",
        "CONF linear,10,I2S,AUTO,1,400", "PROC? cic3-direct,7,I2S,5,FIT,",
    ];

    private static readonly string[] Fragments =
    [
        ";", ";", ";", ";:", ",", ",", ":", "?", " ", "\"", "'", "*",
        "1", "2", "7", "64", "4095", "-", "+", ".", "E", "1.5e-3", "268435456", "-2147483648",
        "123456789012345678901234567890", "1E9999999999",
        "hold", "min-norm", "lagrange5", "user", "MID", "FIT", "DAC", "abcdefghijklmnopqrstuvwxyz", "\t", "\r", "#",
    ];

    [TestMethod]
    [DataRow(1, 5, false)]
    [DataRow(2, 1, false)]
    [DataRow(3, 32, true)]
    public void AtTheHighestRateNoGarbageStopsDelaysOrAllocates(int seed, int factor, bool usesI2s)
    {
        var random = new Random(seed);
        Settings settings = Rig.Defaults with { Kernel = "linear", Factor = factor, RateHz = 1_000_000, UsesI2s = usesI2s };
        using var rig = new Rig(BoardModel.Esp32, settings);
        rig.Obey("*CLS;TABL:BEG 1,0,3;DATA -100000000,100000000,16777216;END;BEG 64,0,1024;REC:STAR 5");
        rig.Run(0.5);
        var (pauses, allocations) = (rig.Pauses, rig.Chip.Meter.Allocations);

        Fuzz(rig, random, Harmless, 150);

        Assert.AreEqual((pauses, allocations, 0L), (rig.Pauses, rig.Chip.Meter.Allocations, rig.Status.Late));
        Assert.AreEqual((0L, 0L), (rig.Chip.Uart.BlockedWrites, rig.Chip.Uart.EventsPosted));
    }

    [TestMethod]
    public void AfterAnyLineTheNextCommandWorks()
    {
        using var rig = new Rig(BoardModel.Ideal);

        Fuzz(rig, new Random(4), [.. Harmless, .. Changing, .. Changing], 1500);

        Assert.IsGreaterThan(50, rig.Pauses, "Many of the changes should have been obeyed.");
        Assert.AreEqual("min-norm,5,DAC,AUTO,1,200", rig.Ask("*RST;CONF?"));
    }

    private static void Fuzz(Rig rig, Random random, string[] headers, int lines)
    {
        for (int line = 0; line < lines; line++)
        {
            string text = string.Concat(Enumerable.Range(0, random.Next(1, 5)).Select(_ => Command(random, headers)));
            rig.Send(text + "\n");

            // No line of the fuzz gives this reply, so it marks the end of the line's own.
            string reply = rig.Ask("SYST:VERS?");
            for (; reply != "1999.0"; reply = rig.ReadLine())
            {
                Assert.MatchesRegex("^[ -~]+$", reply, text);
            }
        }
    }

    private static string Command(Random random, string[] headers) => random.Next(12) == 0
        ? string.Concat(Enumerable.Range(0, random.Next(400)).Select(_ => (char)random.Next(256)))
        : headers[random.Next(headers.Length)]
            + string.Concat(random.GetItems(Fragments, random.Next(4)))
            + (random.Next(4) == 0 ? "" : ";");
}
