namespace NanoUpsampler.Link.Wires;

/// <summary>What <see cref="ResetLines"/> needs of a serial port. One without the lines throws an <see cref="IOException"/>.</summary>
internal interface IModemLines
{
    /// <summary>Opens the port, and sets DTR and then RTS.</summary>
    void Open(bool raised);

    void SetDtr(bool raised);

    void SetRts(bool raised);

    void DiscardInput();

    void Wait(int milliseconds);
}
