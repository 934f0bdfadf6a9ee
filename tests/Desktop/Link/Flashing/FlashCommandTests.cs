using System.Text.Json;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>The only class that sets NANOFF, and its tests run one at a time.</summary>
[TestClass]
public sealed class FlashCommandTests
{
    [TestMethod]
    public void ANewBoardGetsTheRuntimeAndTheImageAndKeepsItsStorage()
    {
        using var board = new BoardOnUsb();
        string shown = Flash(board).Succeeded().Out;

        Assert.AreEqual("chip update compare deploy", board.Steps);
        Assert.AreEqual("ESP32_REV0", board.Read("runtime"));
        Assert.AreEqual("calibration", board.Read("storage"));
        CollectionAssert.AreEqual(Images.Usual, File.ReadAllBytes(board.Folder.PathOf("deployment")));
        Assert.MatchesRegex(@"(?s)Chip .*4 MB.*Runtime .*Compare .*2 match.*1\.17\.0\.42.*Deploy .*Boot .*395 Hz\nPASSED", shown);
    }

    [TestMethod]
    public void ADryRunRunsNothingAndListsWhatARealRunRuns()
    {
        using var board = new BoardOnUsb();
        JsonElement plan = Flash(board, "--dry-run", "--json").Succeeded().Json;
        Assert.Contains($"--deploy --image '{board.Image}'", Flash(board, "--dry-run").Succeeded().Out);
        Assert.AreEqual("", board.Steps);

        JsonElement done = Flash(board, "--json").Succeeded().Json;
        Assert.AreEqual(4, plan.GetProperty("commands").GetArrayLength());
        Assert.IsTrue(JsonElement.DeepEquals(plan.GetProperty("commands"), done.GetProperty("commands")));
        CollectionAssert.AreEqual(board.BootLines, done.GetProperty("bootLog").Deserialize<string[]>());
    }

    [TestMethod]
    public void ABoardWhoseConsoleIsOnUsbIsFlashedThroughItsLoader()
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("console-on-usb", "");
        Flash(board).Succeeded();

        Assert.AreEqual("chip update compare blank compare deploy", board.Steps);
        Assert.AreEqual("calibration", board.Read("storage"));
        CollectionAssert.AreEqual(Images.Usual, File.ReadAllBytes(board.Folder.PathOf("deployment")));
    }

    [TestMethod]
    public void AConsoleThatTakesTheUsbPortBetweenTwoStepsIsRemovedToo()
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("deploy.fault", "rm deploy.fault; touch console-on-usb");
        Flash(board).Succeeded();
        Assert.AreEqual("chip update compare deploy blank deploy", board.Steps);
    }

    [TestMethod]
    public void TheTargetFollowsTheCrystalUnlessItIsGiven()
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("crystal", "26MHz");
        Flash(board).Succeeded();
        Assert.AreEqual("ESP32_PSRAM_XTAL26_REV0", board.Read("runtime"));
        Assert.Contains("--fwversion", Flash(board, "--target", "ESP32_REV3", "--runtime", "1.17.0.42", "--json").Succeeded().Out);
        Assert.AreEqual("ESP32_REV3", board.Read("runtime"));
    }

    [TestMethod]
    [DataRow("chip", "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", "ESP32-S3, which has no DAC")]
    [DataRow("chip", "ESP32-C3", "ESP32-C3, which has no DAC")]
    [DataRow("chip", "ESP32-S2 (ESP32-S2FH4 (revision v0.0))", "other pins")]
    [DataRow("flash", "2MB", "2 MB of flash, which is too little")]
    [DataRow("chip.fault", "exit 0", "did not name the chip")]
    [DataRow("chip.fault", "fail 4000 'Error executing command. (Failed to connect)'", "Failed to connect)\". Check that the port")]
    [DataRow("chip.fault", "fail 6002 'Could not access serial device.'", "Close any terminal")]
    [DataRow("chip.fault", "printf 'Unhandled \\033[2J exception' >&2; exit 134", "134, saying \"Unhandled ?[2J exception\"")]
    public void ABoardThatWillNotDoIsRefusedBeforeAnythingIsWritten(string file, string text, string words)
    {
        using var board = new BoardOnUsb();
        board.Folder.Write(file, text);
        Flash(board).Refused(words);
        Assert.AreEqual("chip", board.Steps);
    }

    [TestMethod]
    [DataRow("update.fault", "fail 9007", "Check the network")]
    [DataRow("update.fault", "fail 9005", "no such runtime")]
    [DataRow("update.fault", "echo 'No operation was performed with the options supplied.'; exit 0", "No operation")]
    [DataRow("compare.fault", "fail 2001 'Error occurred with listing nano devices.'", "does not answer")]
    [DataRow("compare.fault", "echo 'DeviceInfo is not valid!'; exit 0", "listed none")]
    [DataRow("natives", "  mscorlib v100.5.0.24, checksum 0x1549C856", "lacks System.Device.Dac")]
    [DataRow(
        "natives",
        "  mscorlib v100.5.0.25, checksum 0x0BADF00D\n  System.Device.Dac v100.0.0.6, checksum 0x02B3E860",
        "mscorlib has the checksum 0x0BADF00D in the runtime and 0x1549C856 in the image. Give --runtime")]
    public void WithoutAMatchingRuntimeNothingIsDeployed(string file, string text, string words)
    {
        using var board = new BoardOnUsb();
        board.Folder.Write(file, text);
        Flash(board).Refused(words);
        Assert.DoesNotContain("deploy", board.Steps);
    }

    [TestMethod]
    public void AHungNanoffIsStopped()
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("chip.fault", "echo $$ > pid; echo '*** Hold down the BOOT/FLASH button in ESP32 board ***'; sleep 600");
        ToolResult result = Flash(board, "--timeout", "3");
        result.Refused("hung", "--timeout");
        Assert.Contains("hold BOOT", result.Out);
        Assert.IsFalse(Directory.Exists($"/proc/{board.Read("pid")}"));
    }

    [TestMethod]
    public void ASilentBoardIsNamed()
    {
        using var board = new BoardOnUsb { BootLines = [] };
        Flash(board, "--timeout", "5").Refused("is silent", "921,600");
    }

    [TestMethod]
    [DataRow("self-test failed", "Self-test FAILED: linear. Do not trust this build on this runtime.", BoardOnUsb.SettingsLine)]
    [DataRow("stopped", "Self-test passed.", "Stopped. halfband needs a factor that is a power of two.")]
    [DataRow("does not match", "* Invalid native checksum: mscorlib 0x1549C856!=0x0BADF00D *", "Done.")]
    [DataRow("did not report", "NanoUpsampler 1.0.0", "Done.")]
    [DataRow("ended after", "Self-test passed.", "Done.")]
    public void ABootThatGoesWrongIsAFailedCheck(string words, string first, string last)
    {
        using var board = new BoardOnUsb { BootLines = [first, last] };
        ToolResult result = Flash(board);
        Assert.AreEqual(1, result.ExitCode, result.Error);
        Assert.Contains(first, result.Out);
        Assert.MatchesRegex($"FAILED .*{words}", result.Out);
    }

    [TestMethod]
    public void BadUsageRunsNothing()
    {
        using var board = new BoardOnUsb();
        string notes = board.Folder.Write("notes.txt", "not an image");
        Flash(board, "--i2s").Refused("cannot go with --image");
        Flash(board, "--console", "wifi").Refused("pins or usb");
        Flash(board, "--target", "../other").Refused("--target must be like ESP32_REV0");
        Flash(board, "--target", "ESP32_S3_BLE").Refused("another series");
        Tool.Run("flash").Refused("--port", "serial port");
        Tool.Run("flash", "--port", "no-such-port", "--image", board.Image).Refused("no serial port 'no-such-port'");
        Tool.Run("flash", "--port", notes, "--image", board.Image).Refused("does not open as a serial port");
        Tool.Run("flash", "--port", board.Port, "--image", notes).Refused("not a firmware image");
        Tool.Run("flash", "--port", board.Port, "--image", board.Folder.Root).Refused("no file");
        Assert.AreEqual("", board.Steps);
    }

    [TestMethod]
    public void ANanoffThatIsNotThereIsNamed()
    {
        using var board = new BoardOnUsb();
        File.Delete(board.Nanoff);
        Flash(board).Refused("Cannot start", "NANOFF");
    }

    [TestCleanup]
    public void ForgetTheStandIn() => Environment.SetEnvironmentVariable("NANOFF", null);

    private static ToolResult Flash(BoardOnUsb board, params string[] options)
    {
        Environment.SetEnvironmentVariable("NANOFF", board.Nanoff);
        return Tool.Run(["flash", "--port", board.Port, "--image", board.Image, .. options]);
    }
}
