using NanoUpsampler.Panel.Following;

namespace NanoUpsampler.Panel.Display;

/// <summary>Codes that a tab has been shown, under a name by which it can ask for them again.</summary>
internal sealed record Picture(Guid Name, RecentCodes Codes);

/// <summary>Keeps the latest pictures, and those that tabs have frozen, so that a frozen one can be drawn in another view.</summary>
internal sealed class Pictures
{
    // Of each kind. A picture takes at most 75 KB.
    private const int MostKept = 64;

    private readonly Lock _keeping = new();
    private readonly List<Picture> _latest = [];
    private readonly List<Picture> _frozen = [];

    public Picture Live(RecentCodes codes)
    {
        lock (_keeping)
        {
            return Keep(_latest, _latest.Find(picture => picture.Codes == codes) ?? new(Guid.NewGuid(), codes));
        }
    }

    /// <returns>Null if it is no longer kept.</returns>
    public Picture? Frozen(Guid name)
    {
        lock (_keeping)
        {
            return _frozen.Concat(_latest).FirstOrDefault(picture => picture.Name == name) is Picture found ? Keep(_frozen, found) : null;
        }
    }

    // The one that was asked for longest ago makes room.
    private static Picture Keep(List<Picture> kept, Picture picture)
    {
        kept.Remove(picture);
        kept.Add(picture);
        kept.RemoveRange(0, Math.Max(kept.Count - MostKept, 0));
        return picture;
    }
}
