using System.Text;
using NanoUpsampler.Esp32;
using NanoUpsampler.Panel.Following;
using NanoUpsampler.Tests.Board;
using NanoUpsampler.Tests.Link;

namespace NanoUpsampler.Tests.Panel;

[TestClass]
public sealed class BoardFollowerTests
{
    [TestMethod]
    public async Task AControlDoesNotReadTheCalibrationAgainButAPauseFromElsewhereDoes()
    {
        using var rig = new Rig(BoardModel.Esp32, Rig.Calibrated(Rig.Defaults));
        using var stop = new CancellationTokenSource();
        var sent = new StringBuilder();
        int pressesButton = 0;
        var wire = new RigWire(rig) { ToBoard = Tap };
        using var follower = new BoardFollower(() => wire.Connect().Scpi);
        Task running = Background.Run(() => follower.Run(stop.Token));
        try
        {
            int atStart = ReadingsOnceItPlays(settings => settings.Kernel == "min-norm");
            await follower.Do(BoardControls.Command("kernel", "linear", Settings.MaxRateHz));
            await follower.Do(BoardControls.Command("factor", "4", Settings.MaxRateHz));
            int afterControls = ReadingsOnceItPlays(settings => settings.Factor == 4);
            Interlocked.Exchange(ref pressesButton, 1);
            int afterButton = ReadingsOnceItPlays(settings => settings.Kernel != "linear");

            Assert.AreEqual((2, 2, 4), (atStart, afterControls, afterButton));
            Assert.IsNull(follower.State.Check.FirstWrong);
        }
        finally
        {
            await stop.CancelAsync();
            await running;
        }

        // On the follower's thread, which is the one that runs the rig.
        byte[] Tap(byte value)
        {
            if (Interlocked.Exchange(ref pressesButton, 0) == 1)
            {
                rig.Chip.PressButton(0.1);
            }

            lock (sent)
            {
                sent.Append((char)value);
            }

            return [value];
        }

        int ReadingsOnceItPlays(Func<Settings, bool> isWanted)
        {
            Assert.IsTrue(SpinWait.SpinUntil(() => follower.State.Codes is { } codes && isWanted(codes.Settings), RunningPanel.Patience));
            lock (sent)
            {
                return sent.ToString().AsSpan().Count("CAL:KNOT?");
            }
        }
    }
}
