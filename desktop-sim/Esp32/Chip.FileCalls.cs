namespace NanoUpsampler.Esp32;

// What each call from Drivers/FileSystem.cs does on the virtual chip. Each stops the whole interpreter while it works.
internal sealed partial class Chip
{
    // Assumed: a search of littlefs's directory, and erasing and writing a sector of flash.
    private const int LookupNanoseconds = 5_000_000;
    private const int CommitNanoseconds = 50_000_000;

    // What the C library holds back before it writes. The driver ignores a failure to flush that.
    private const int FileBufferBytes = 128;
    private const string FileError = "CLR_E_FILE_IO";

    public Drive Drive { get; init; } = new();

    public bool HasDrive => Drive.IsMounted && !Faults.HasFlag(Faults.DriveMissing);

    public int OpenFiles { get; private set; }

    /// <summary>Objects that would wake the finalizer's thread at the next collection, and so take time from the loop.</summary>
    public int FinalizersDue { get; set; }

    public byte[]? ReadFile(string name)
    {
        Clock.Wait(Model.TakesTime ? LookupNanoseconds : 0);
        return HasDrive ? Drive.Read(name) : null;
    }

    public void OpenFile() => (OpenFiles, FinalizersDue) = (OpenFiles + 1, FinalizersDue + 1);

    public void CloseFile() => OpenFiles--;

    public void CreateFile(string name)
    {
        if (!HasDrive)
        {
            throw new NativeException(FileError);
        }

        if (Commit(1) > 0)
        {
            Drive.Write(name, []);
        }
    }

    public void AppendToFile(string name, byte[] buffer, int offset, int count)
    {
        byte[] before = Drive.Read(name) ?? [];
        int fitting = Math.Clamp(Drive.RoomBytes - before.Length, 0, count);
        if (Commit(fitting) is > 0 and int written)
        {
            Drive.Write(name, [.. before, .. buffer.AsSpan(offset, written)]);
        }

        if (count - fitting > FileBufferBytes)
        {
            throw new NativeException(FileError);
        }
    }

    public void DeleteFile(string name)
    {
        if (Commit(1) > 0)
        {
            Drive.Delete(name);
        }
    }

    /// <returns>How many of these changes are made while there is power.</returns>
    private int Commit(int changes)
    {
        Clock.Wait(Model.TakesTime ? CommitNanoseconds : 0);
        int made = (int)Math.Min(changes, Drive.ChangesBeforePowerCut);
        Drive.ChangesBeforePowerCut -= made;
        if (made < changes)
        {
            PowerOff();
        }

        return made;
    }
}
