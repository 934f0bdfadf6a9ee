using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Tests.Link.Wires;

[TestClass]
public sealed class ResetLinesTests
{
    public static IEnumerable<string> Drivers => Enum.GetNames<DevBoard.Driver>();

    [TestMethod]
    [DynamicData(nameof(Drivers))]
    public void OpeningAndClosingLeaveTheBoardAlone(string driver)
    {
        var (board, lines) = Open(driver);
        board.Close();
        lines.Open(onWindows: driver != "Unix");
        board.Close();
        Assert.IsEmpty(board.Events);
    }

    [TestMethod]
    [DynamicData(nameof(Drivers))]
    public void AResetStartsTheLoaderOrTheFirmwareBeforeThePortCloses(string driver)
    {
        var (board, lines) = Open(driver);
        lines.Reset(intoLoader: true);
        Assert.IsFalse(board.HasStaleInput);
        lines.Reset(intoLoader: false);
        board.Wait(1000);
        Assert.AreEqual("reset loader reset firmware", string.Join(' ', board.Events));
        board.Close();
        Assert.HasCount(4, board.Events);
    }

    [TestMethod]
    [DataRow("Unix", false, "reset firmware")]
    [DataRow("Windows", true, "press reset firmware")]
    [DataRow("Usbser", true, "press reset firmware")]
    public void TheOtherWayOfOpeningWouldDisturbTheBoard(string driver, bool raised, string events)
    {
        var board = new DevBoard(Enum.Parse<DevBoard.Driver>(driver));
        board.Open(raised);
        board.Close();
        Assert.AreEqual(events, string.Join(' ', board.Events));
    }

    private static (DevBoard Board, ResetLines Lines) Open(string driver)
    {
        var board = new DevBoard(Enum.Parse<DevBoard.Driver>(driver));
        var lines = new ResetLines(board);
        lines.Open(onWindows: driver != "Unix");
        return (board, lines);
    }
}
