using System.Text.Json;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>The only class that sets NANOFF and NANO_RUNTIMES, and its tests run one at a time.</summary>
[TestClass]
public sealed class FlashCommandTests
{
    [TestMethod]
    public void ANewBoardGetsTheRuntimeAndTheImageAndKeepsItsStorage()
    {
        using var board = new BoardOnUsb();
        string shown = Flash(board).Succeeded().Out;

        Assert.AreEqual("chip update deploy", board.Steps);
        Assert.AreEqual("ESP32_REV0-1.17.0.42", board.Read("runtime"));
        board.AssertHoldsOnlyTheImageAndItsStorage();
        Assert.MatchesRegex(@"(?s)Chip .*4 MB.*Runtime .*2 native.*1\.17\.0\.42.*Compare .*Deploy .*Boot .*395 Hz\nPASSED", shown);
    }

    [TestMethod]
    public void ADryRunRunsNothingAndListsWhatARealRunRuns()
    {
        using var board = new BoardOnUsb();
        JsonElement plan = Flash(board, "--runtime", "1.17.0.42", "--dry-run", "--json").Succeeded().Json;
        Assert.Contains($"--deploy --image '{board.Image}' --address 0x1E0000", Flash(board, "--dry-run").Succeeded().Out);
        Assert.AreEqual("", board.Steps);

        JsonElement done = Flash(board, "--json").Succeeded().Json;
        Assert.AreEqual(3, plan.GetProperty("commands").GetArrayLength());
        Assert.IsTrue(JsonElement.DeepEquals(plan.GetProperty("commands"), done.GetProperty("commands")));
        CollectionAssert.AreEqual(board.BootLines, done.GetProperty("bootLog").Deserialize<string[]>());
        Assert.IsTrue(done.GetProperty("passed").GetBoolean());
        Assert.AreEqual(JsonValueKind.Null, done.GetProperty("fault").ValueKind);
    }

    [TestMethod]
    public void DirectCallsAreLeftOutOnlyWhenAsked()
    {
        Assert.Contains("-p:DirectCalls=false", Tool.Run("flash", "--port", "any", "--dry-run", "--no-direct-calls").Succeeded().Out);
        Assert.DoesNotContain("DirectCalls", Tool.Run("flash", "--port", "any", "--dry-run").Succeeded().Out);
    }

    [TestMethod]
    public void ARuntimeThatIsThereIsKeptAndALongerImageIsErased()
    {
        using var board = new BoardOnUsb();
        Flash(board).Succeeded();
        board.Put(0x1E0000 + Images.Usual.Length, Images.Usual);
        board.Put(0x39FFFF, [0]);
        board.Folder.Write("steps", "");

        Assert.Contains("already there", Flash(board).Succeeded().Out);
        Assert.AreEqual("chip blank blank deploy", board.Steps);
        board.AssertHoldsOnlyTheImageAndItsStorage();
    }

    [TestMethod]
    [DataRow(0x1010)]
    [DataRow(0x8010)]
    [DataRow(0x10010)]
    public void ARuntimeWithAnyPartChangedIsWrittenAgain(int address)
    {
        using var board = new BoardOnUsb();
        Dictionary<string, byte[]> files = Runtimes.Files();
        board.Put(0x1000, files["bootloader.bin"]);
        board.Put(0x8000, files["partitions_4mb.bin"]);
        board.Put(0x10000, files["nanoCLR.bin"]);
        board.Folder.Write("deploy.fault", "fail 4003 'Enough.'");
        Flash(board).Refused("Enough");
        board.Put(address, [0x5A]);
        Flash(board).Refused("Enough");
        Assert.AreEqual("chip deploy chip update deploy", board.Steps);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void WhenTheLoaderCannotReadTheFlashTheWholeDeploymentAreaIsErased(bool itSeemsBlank)
    {
        using var board = new BoardOnUsb { LoaderReads = itSeemsBlank ? flash => [.. flash.Select(_ => (byte)0xFF)] : null };
        board.Put(0x1E0000, new byte[0x1C0000]);
        Flash(board).Succeeded();
        board.AssertHoldsOnlyTheImageAndItsStorage();
    }

    [TestMethod]
    public void TheImageGoesWhereTheRuntimesPartitionTableSays()
    {
        using var board = new BoardOnUsb();
        Runtimes.Save(board.RuntimeFolder, "ESP32_REV0", "1.12.0.1", Runtimes.Files(deploymentAddress: 0x1B0000));
        Flash(board, "--runtime", "1.12.0.1").Succeeded();
        board.AssertHoldsOnlyTheImageAndItsStorage(0x1B0000);
    }

    [TestMethod]
    public void TheTargetFollowsTheCrystalUnlessItIsGiven()
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("crystal", "26MHz");
        Runtimes.Save(board.RuntimeFolder, "ESP32_PSRAM_XTAL26_REV0", "1.17.0.42", Runtimes.Files(build: "26 MHz"));
        Runtimes.Save(board.RuntimeFolder, "ESP32_REV3", "1.17.0.42", Runtimes.Files());
        Flash(board).Succeeded();
        Assert.AreEqual("ESP32_PSRAM_XTAL26_REV0-1.17.0.42", board.Read("runtime"));
        Assert.Contains("--fwversion", Flash(board, "--target", "ESP32_REV3", "--runtime", "1.17.0.42", "--json").Succeeded().Out);
        Assert.AreEqual("ESP32_REV3-1.17.0.42", board.Read("runtime"));
    }

    [TestMethod]
    public void ThePicoRuntimeIsHeardAtItsOwnBaudRate()
    {
        using var board = new BoardOnUsb { BootBaudRate = 115_200 };
        Runtimes.Save(board.RuntimeFolder, "ESP32_PICO", "1.17.0.42", Runtimes.Files());
        Flash(board, "--target", "ESP32_PICO").Succeeded();
    }

    [TestMethod]
    public void APortThatIsUnpluggedAndComesBackIsWaitedFor()
    {
        using var board = new BoardOnUsb();
        foreach (string step in new[] { "chip", "update", "deploy" })
        {
            board.Folder.Write($"{step}.fault", "trap 'mv port gone; (sleep 0.5; mv gone port) > /dev/null 2>&1 &' EXIT");
        }

        Flash(board).Succeeded();
        Assert.AreEqual("chip update deploy", board.Steps);
    }

    [TestMethod]
    [DataRow("chip", "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", "ESP32-S3, which has no DAC")]
    [DataRow("chip", "ESP32-C3", "ESP32-C3, which has no DAC")]
    [DataRow("chip", "ESP32-S2 (ESP32-S2FH4 (revision v0.0))", "other pins")]
    [DataRow("cores", "Single", "single core")]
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
    [DataRow("fail 9006 'Can not create temporary folder to download firmware.'", "cannot write its cache")]
    [DataRow("echo 'Writing at 0x00010000'; fail 4000 'No response for command FlashDeflData'", "another cable")]
    [DataRow("echo 'No operation was performed with the options supplied.'; exit 0", "No operation")]
    public void WhenTheRuntimeIsNotWrittenNothingIsDeployed(string fault, string words)
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("update.fault", fault);
        Flash(board).Refused(words);
        Assert.DoesNotContain("deploy", board.Steps);
    }

    [TestMethod]
    [DataRow("1.17.0.1", "lacks System.Device.Dac")]
    [DataRow("2.0.0.1", "needs mscorlib with the checksum 0x1549C856. Leave out --runtime")]
    [DataRow("1.2.3.4", "no such runtime")]
    public void WithoutAMatchingRuntimeNothingIsWritten(string version, string words)
    {
        using var board = new BoardOnUsb();
        Runtimes.Save(board.RuntimeFolder, "ESP32_REV0", "1.17.0.1", Runtimes.Files(withDac: false));
        Runtimes.Save(board.RuntimeFolder, "ESP32_REV0", "2.0.0.1", Runtimes.Files(core: Runtimes.CoreOfVersion2));
        Flash(board, "--runtime", version).Refused(words, "Nothing was written");
        Assert.AreEqual("chip", board.Steps);
    }

    [TestMethod]
    public void ProgressWithNoLineEndIsNotSilence()
    {
        using var board = new BoardOnUsb();
        board.Folder.Write("chip.fault", "for dot in $(seq 25); do printf .; sleep 0.2; done; echo; fail 4003 'Enough.'");
        Flash(board, "--timeout", "3").Refused("Enough");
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
    public void ABootThatGoesWrongIsAFailedCheck()
    {
        using var board = new BoardOnUsb { BootLines = ["Self-test passed.", "Done."] };
        ToolResult result = Flash(board);
        Assert.AreEqual(1, result.ExitCode, result.Error);
        Assert.Contains("Self-test passed.", result.Out);
        Assert.MatchesRegex("FAILED .*ended after", result.Out);
    }

    [TestMethod]
    public void BadUsageRunsNothing()
    {
        using var board = new BoardOnUsb();
        string notes = board.Folder.Write("notes.txt", "not an image");
        Flash(board, "--i2s").Refused("cannot go with --image");
        Flash(board, "--no-direct-calls").Refused("cannot go with --image");
        Flash(board, "--console", "wifi").Refused("pins or usb");
        Flash(board, "--target", "../other").Refused("--target must be like ESP32_REV0");
        Flash(board, "--target", "ESP32_S3_BLE").Refused("another series");
        Tool.Run("flash").Refused("--port", "serial port");
        Tool.Run("flash", "--port", "no-such-port", "--image", board.Image).Refused("no serial port 'no-such-port'");
        Tool.Run("flash", "--port", notes, "--image", board.Image).Refused("does not open as a serial port");
        Tool.Run("flash", "--port", board.Port, "--image", notes).Refused("not a firmware image");
        Tool.Run("flash", "--port", board.Port, "--image", board.Folder.Root).Refused("no file");
        Directory.Delete(board.RuntimeFolder, recursive: true);
        Flash(board).Refused("NANO_RUNTIMES must name a folder");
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
    public void ForgetTheStandIn()
    {
        Environment.SetEnvironmentVariable("NANOFF", null);
        Environment.SetEnvironmentVariable("NANO_RUNTIMES", null);
    }

    private static ToolResult Flash(BoardOnUsb board, params string[] options)
    {
        Environment.SetEnvironmentVariable("NANOFF", board.Nanoff);
        Environment.SetEnvironmentVariable("NANO_RUNTIMES", board.RuntimeFolder);
        return Tool.Run(["flash", "--port", board.Port, "--image", board.Image, .. options]);
    }
}
