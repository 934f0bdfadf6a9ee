namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// A table of your own. Replace this file with what "upsampler table FILE --format cs" prints,
    /// and the board starts with that table and its factor, under the name "user".
    /// </summary>
    internal static class UserKernel
    {
        public static KernelTable Build() => null;
    }
}
