using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Tests.Link.Wires;

/// <summary>
/// A dev board's two transistors, behind a system's driver and System.IO.Ports. EN falls at once, and rises only after
/// its capacitor has charged, when the chip reads BOOT and starts.
/// </summary>
internal sealed class DevBoard(DevBoard.Driver driver) : IModemLines
{
    private const int ChargeMilliseconds = 50;

    private (bool Dtr, bool Rts) _lines;
    private bool _unsentRts;
    private int? _chargeLeft;

    public enum Driver
    {
        Unix,
        Windows,

        /// <summary>Windows' usbser.sys, which sends RTS only when DTR is written.</summary>
        Usbser,
    }

    /// <summary>What the chip has been through: "reset", "firmware" or "loader" as it starts, and "press" of BOOT as it runs.</summary>
    public List<string> Events { get; } = [];

    public bool HasStaleInput { get; private set; } = true;

    private bool EnIsLow => _lines is (Dtr: false, Rts: true);

    private bool BootIsLow => _lines is (Dtr: true, Rts: false);

    public void Open(bool raised)
    {
        if (driver == Driver.Unix)
        {
            Drive(true, true);
        }

        SetDtr(raised);
        SetRts(raised);
    }

    /// <summary>System.IO.Ports drops DTR alone on Windows. The driver drops the rest as the port closes.</summary>
    public void Close()
    {
        if (driver != Driver.Unix)
        {
            SetDtr(false);
        }

        Drive(false, false);
        Wait(1000);
    }

    public void SetDtr(bool raised) => Drive(raised, _unsentRts);

    public void SetRts(bool raised)
    {
        _unsentRts = raised;
        if (driver != Driver.Usbser)
        {
            Drive(_lines.Dtr, raised);
        }
    }

    public void DiscardInput() => HasStaleInput = !EnIsLow;

    public void Wait(int milliseconds)
    {
        if (!EnIsLow && (_chargeLeft -= milliseconds) <= 0)
        {
            _chargeLeft = null;
            Events.Add(BootIsLow ? "loader" : "firmware");
        }
    }

    private void Drive(bool dtr, bool rts)
    {
        bool isChange = _lines != (dtr, rts);
        (_lines, _unsentRts) = ((dtr, rts), rts);
        if (isChange && _chargeLeft is null && (EnIsLow || BootIsLow))
        {
            Events.Add(EnIsLow ? "reset" : "press");
        }

        _chargeLeft = EnIsLow ? ChargeMilliseconds : _chargeLeft;
    }
}
