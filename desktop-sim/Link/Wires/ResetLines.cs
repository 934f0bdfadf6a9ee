namespace NanoUpsampler.Link.Wires;

/// <summary>
/// The order in which to work DTR and RTS. On a dev board, RTS alone pulls EN low, DTR alone presses BOOT, and both or
/// neither do nothing. They can be set only one at a time, so there is no harmless way between both and neither.
/// </summary>
internal sealed class ResetLines(IModemLines port)
{
    private const int EnMilliseconds = 100;

    // The chip reads BOOT once the capacitor on EN has charged, and some boards have a large one.
    private const int BootMilliseconds = 250;

    /// <summary>Leaves the lines as the system does, so that neither opening nor closing disturbs the board.</summary>
    /// <param name="onWindows">It opens a port with both low, and drops DTR alone to close it. Unix raises and drops both at once.</param>
    public void Open(bool onWindows)
    {
        if (onWindows)
        {
            port.Open(raised: false);
            Set(dtr: false, rts: false);
            return;
        }

        try
        {
            port.Open(raised: true);
        }
        catch (IOException)
        {
            // A port that lacks these lines, such as a pseudo-terminal, opens only with them off.
            port.Open(raised: false);
        }
    }

    public void Reset(bool intoLoader)
    {
        Set(dtr: false, rts: true);
        port.Wait(EnMilliseconds);
        port.DiscardInput();
        if (intoLoader)
        {
            Set(dtr: true, rts: false);
            port.Wait(BootMilliseconds);
        }

        Set(dtr: false, rts: false);
    }

    // Windows' usbser.sys sends a change of RTS only with the next write of DTR.
    private void Set(bool dtr, bool rts)
    {
        port.SetDtr(dtr);
        port.SetRts(rts);
        port.SetDtr(dtr);
    }
}
