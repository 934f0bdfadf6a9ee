using System.Runtime.InteropServices;
using System.Text;

namespace NanoUpsampler.Files.Output;

/// <summary>What Linux knows of a file and .NET does not tell: its kind, and an identity that every link to it shares.</summary>
internal sealed record FileStatus(bool IsRegular, long Device, long Inode)
{
    private const int CurrentFolder = -100;
    private const uint TypeAndInode = 0x101;

    /// <summary>Null for a missing file, and on other systems.</summary>
    public static FileStatus? Of(string path)
    {
        // struct statx has one layout on every processor, which struct stat has not.
        var status = new byte[256];
        try
        {
            if (!OperatingSystem.IsLinux() || Statx(CurrentFolder, Encoding.UTF8.GetBytes(path + "\0"), 0, TypeAndInode, status) != 0)
            {
                return null;
            }
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }

        bool isRegular = (BitConverter.ToUInt16(status, 28) & 0xF000) == 0x8000;
        return new FileStatus(isRegular, Device: BitConverter.ToInt64(status, 136), Inode: BitConverter.ToInt64(status, 32));
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] byte[] status);
}
