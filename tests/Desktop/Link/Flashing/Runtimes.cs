using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>Runtime packages that have the form of the published ones, and no code.</summary>
internal static class Runtimes
{
    public const uint CoreOfVersion2 = 0x2D5CA905;

    public static Dictionary<string, byte[]> Files(
        uint core = Images.CoreChecksum, bool withDac = true, int deploymentAddress = 0x1E0000, string build = "")
    {
        byte[] dac = withDac ? [.. "System.Device.Dac\0"u8, .. BitConverter.GetBytes(Images.DacChecksum)] : [];
        byte[] natives = [.. "mscorlib\0"u8, .. BitConverter.GetBytes(core), .. dac, .. Encoding.ASCII.GetBytes(build)];
        return new()
        {
            ["bootloader.bin"] = Program([.. "a bootloader"u8]),

            // A length of 0xC0DB has both of the bytes that the loader's protocol escapes.
            ["nanoCLR.bin"] = Program(natives, 0xC0DB),
            ["partitions_4mb.bin"] =
            [
                .. Partition(0, 0, 0x10000, deploymentAddress - 0x10000),
                .. Partition(1, 0x84, deploymentAddress, 0x3A0000 - deploymentAddress),
                .. Partition(1, 0x83, 0x3C0000, 0x40000),
            ],
        };
    }

    public static byte[] Zip(Dictionary<string, byte[]> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] contents) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(contents);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Also unpacks it beside itself, for the stand-in nanoff.</summary>
    public static void Save(string folder, string target, string version, Dictionary<string, byte[]> files)
    {
        string unpacked = Directory.CreateDirectory(Path.Combine(folder, $"{target}-{version}")).FullName;
        File.WriteAllBytes($"{unpacked}.zip", Zip(files));
        ZipFile.ExtractToDirectory($"{unpacked}.zip", unpacked);
    }

    private static byte[] Program(byte[] body, int length = 128)
    {
        byte[] program = [0xE9, .. new byte[22], 1, .. body, .. new byte[length - 24 - body.Length - 32]];
        return [.. program, .. SHA256.HashData(program)];
    }

    private static byte[] Partition(byte type, byte subtype, int address, int size) =>
        [0xAA, 0x50, type, subtype, .. BitConverter.GetBytes(address), .. BitConverter.GetBytes(size), .. new byte[20]];
}
