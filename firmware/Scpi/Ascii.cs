namespace NanoUpsampler.Firmware
{
    internal static class Ascii
    {
        /// <summary>Text for replies. It is made ahead of time, since on the board even loading a string literal allocates.</summary>
        public static byte[] Of(string text)
        {
            byte[] bytes = new byte[text.Length];
            for (int index = 0; index < bytes.Length; index++)
            {
                bytes[index] = (byte)text[index];
            }

            return bytes;
        }
    }
}
