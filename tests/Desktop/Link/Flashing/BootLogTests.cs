using NanoUpsampler.Link;
using NanoUpsampler.Link.Flashing;

namespace NanoUpsampler.Tests.Link.Flashing;

[TestClass]
public sealed class BootLogTests
{
    private const string Loader = "rst:0x1 (POWERON_RESET),boot:0x13\r\n\e[0;32mI (29) boot: ESP-IDF v5.5.4 2nd stage bootloader\e[0m\r\n";
    private const string Noise = "\0\u0080\0\0\u00F8\0\u0080\u0080\0\0\u00F8\0\u0080\0\0\u0080\0\0\u00F8x";
    private const string Start = "NanoUpsampler 1.0.0\r\n";
    private const string Tested = $"{Start}Self-test passed.\r\n";
    private const string Settings = $"{BoardOnUsb.SettingsLine}\r\n";
    private const string Trace = "    ++++ Exception System.Exception - CLR_E_FAIL (1) ++++\r\n    ++++ Message: \r\n";
    private const string Panic = "Guru Meditation Error: Core  1 panic'ed (LoadProhibited). Exception was unhandled.\r\n";

    [TestMethod]
    [DataRow(Loader + "Ready.\r\n", "")]
    [DataRow(Noise + "\0", "")]
    [DataRow("", "\0\u00FEx")]
    public void OnlyTheFirmwaresLinesAreShownOfABoardThatPlaysOn(string before, string after)
    {
        BootLog log = Read(before + Tested + Settings, after);
        Assert.IsNull(log.Fault);
        Assert.AreEqual(Tested + Settings, string.Concat(log.Lines.Select(line => $"{line}\r\n")));
    }

    [TestMethod]
    [DataRow(Start + Trace + "Self-test passed.\r\n" + Settings, "")]
    [DataRow(Tested + Trace + "The saved state was not used.\r\n" + Settings, "")]
    [DataRow(Tested + Settings, Settings)]
    public void AnExceptionThatTheFirmwareExpectsOrAPressOfTheButtonIsNoFault(string boot, string later) =>
        Assert.IsNull(Read(boot, later).Fault);

    [TestMethod]
    [DataRow("self-test failed", "Self-test FAILED: linear. Do not trust this build on this runtime.\r\n" + Settings)]
    [DataRow("stopped", Tested + "Stopped. halfband needs a factor that is a power of two.\r\n")]
    [DataRow("does not match", "* Invalid native checksum: mscorlib 0x1549C856!=0x0BADF00D *\r\nDone.\r\n")]
    [DataRow("did not report", Start + "Done.\r\n")]
    [DataRow("ended after", Tested + "Done.\r\n")]
    [DataRow("fell silent", Tested)]
    [DataRow("crashed: \"Guru Meditation Error: Core  1", Tested + Panic + Loader + Tested + Settings)]
    [DataRow("crashed: \"abort() was called", "abort() was called at PC 0x400d1a2b on core 0\r\n" + Tested + Settings)]
    [DataRow("CLR_E_FAIL", Tested + Trace)]
    [DataRow("CLR_E_FAIL", Tested + Trace + Settings)]
    [DataRow("restarted: \"NanoUpsampler 1.0.0", Tested + Tested + Settings)]
    [DataRow("The DAC did not open", Start + "The DAC did not open (CLR_E_FAIL). Press EN.\r\nSelf-test passed.\r\n" + Settings)]
    [DataRow("Playing this instead", Tested + "Playing this instead: " + Settings)]
    [DataRow("Boot was cut short", Tested + "Boot was cut short: no memory\r\n" + Settings)]
    public void ABootThatGoesWrongIsNamed(string words, string boot)
    {
        BootLog log = Read(boot, "");
        Assert.Contains(words, log.Fault ?? "");
        Assert.AreEqual(boot[..boot.IndexOf('\r', StringComparison.Ordinal)], log.Lines[0]);
    }

    [TestMethod]
    [DataRow("crashed: \"Guru Meditation", Panic)]
    [DataRow("crashed: \"E BOD: Brownout detector was triggered", "E BOD: Brownout detector was triggered")]
    [DataRow("CLR_E_FAIL", Trace)]
    [DataRow("ended after", "Done.\r\n")]
    [DataRow("restarted: \"rst:0x1 (POWERON_RESET)", Loader)]
    [DataRow("restarted", Noise)]
    [DataRow("The output stopped: I2S", "The output stopped: I2S\r\n")]
    [DataRow("\"Task watchdog got triggered.\"", "Task watchdog got triggered.\r\n")]
    public void WhatGoesWrongAfterTheSettingsIsShownInTheChipsWords(string words, string later) =>
        Assert.Contains(words, Read(Tested + Settings, later).Fault ?? "");

    [TestMethod]
    public void TheLoadersLinesAreShownWithoutColourWhenTheFirmwareNeverStarts() =>
        Assert.AreEqual("I (29) boot: ESP-IDF v5.5.4 2nd stage bootloader", Read(Loader, "").Lines[1]);

    private static BootLog Read(string boot, string twoSecondsLater)
    {
        using var wire = new ScriptedWire(line => line == "boot" ? boot : twoSecondsLater)
        {
            Work = line => TimeSpan.FromSeconds(line == "boot" ? 1 : 3),
        };
        using var channel = new LineChannel(wire, "port", CancellationToken.None) { Time = wire };
        channel.WriteLine("boot");
        channel.WriteLine("later");
        var shown = new List<string>();
        var log = BootLog.Read(channel, TimeSpan.FromSeconds(30), shown.Add);
        CollectionAssert.AreEqual(log.Lines.ToList(), shown);
        return log;
    }
}
