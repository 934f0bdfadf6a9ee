namespace NanoUpsampler.Esp32;

/// <summary>The files on a board's I:\, in memory. Give one drive to a second chip to switch a board off and on.</summary>
internal class Drive
{
    private readonly Dictionary<string, byte[]> _files = [];

    /// <summary>The most that a file can grow to. Lower it for a drive that is full.</summary>
    public int RoomBytes { get; set; } = 256 * 1024;

    /// <summary>
    /// How many more changes reach the flash before the power goes: each byte is one, and so is emptying or deleting a file.
    /// That is harsher than littlefs, which commits a file's bytes together.
    /// </summary>
    public long ChangesBeforePowerCut { get; set; } = long.MaxValue;

    public virtual bool IsMounted => true;

    /// <returns>Null if there is no such file.</returns>
    public virtual byte[]? Read(string name) => _files.GetValueOrDefault(name);

    public virtual void Write(string name, byte[] contents) => _files[name] = contents;

    public virtual void Delete(string name) => _files.Remove(name);
}

/// <summary>A drive whose files are in a folder of this computer.</summary>
internal sealed class FolderDrive(string folder) : Drive
{
    public override bool IsMounted => Directory.Exists(folder);

    public override byte[]? Read(string name) => File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : null;

    public override void Write(string name, byte[] contents) => File.WriteAllBytes(PathOf(name), contents);

    public override void Delete(string name) => File.Delete(PathOf(name));

    private string PathOf(string name) => Path.Combine(folder, name);
}
