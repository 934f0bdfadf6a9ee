using NanoUpsampler.Link;
using NanoUpsampler.Link.Flashing;

namespace NanoUpsampler.Tests.Link.Flashing;

[TestClass]
public sealed class ImageTests
{
    [TestMethod]
    public void OnlyAssembliesWithNativeCodeAreListed() => CollectionAssert.AreEquivalent(
        new Dictionary<string, uint> { ["mscorlib"] = Images.CoreChecksum, ["System.Device.Dac"] = Images.DacChecksum },
        Read(Images.Usual).NativeChecksums.ToList());

    [TestMethod]
    public void WhatIsNotAWholeImageIsNamed()
    {
        AssertRefused([], "empty");
        AssertRefused([.. "MZ and the rest of a .dll"u8], "no nanoFramework assembly starts at byte 0");
        AssertRefused([.. "NFMRK2"u8, .. new byte[200]], "later format");
        AssertRefused([.. "NFMRK1"u8, .. new byte[200]], "damaged");
        AssertRefused(Images.Usual[..50], "cut short");
        AssertRefused(Images.Usual[..^8], "cut short");
        AssertRefused([.. Images.CoreLibrary, .. "notes"u8], $"starts at byte {Images.CoreLibrary.Length}");
        AssertRefused(Images.Assembly("NanoUpsampler.Firmware", 0), "lacks the core library");
        AssertRefused(new byte[(1792 * 1024) + 1], "1792 KB");
    }

    [TestMethod]
    public void AChangeToAnyByteOfAnAssemblyIsNoticed()
    {
        byte[] assembly = Images.Assembly("mscorlib", Images.CoreChecksum);
        Assert.HasCount(1, Read(assembly).NativeChecksums);
        for (int index = 0; index < 124 + "\0mscorlib\0".Length; index++)
        {
            byte[] damaged = [.. assembly];
            damaged[index] ^= 0x80;
            AssertRefused(damaged, "not a firmware image");
        }
    }

    private static void AssertRefused(byte[] bytes, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<LinkException>(() => Read(bytes)).Message);

    private static FirmwareImage Read(byte[] bytes)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("image.bin"), bytes);
        return FirmwareImage.Read(folder.PathOf("image.bin"));
    }
}
