namespace NanoUpsampler.Firmware
{
    /// <summary>Adds I2S frames to a <see cref="LiveStream"/>'s checksum.</summary>
    internal static class FrameChecksum
    {
        private const int M = LiveStream.Multiplier;
        private const int GroupFrames = 8;

        /// <summary>
        /// The loop at the end defines it. Whole groups are written out, since with constant indices a frame takes 10 instructions
        /// and not 26. There each frame's low byte shares a step with the next one's high byte.
        /// </summary>
        public static int Add(int sum, byte[] f, int frames)
        {
            if (frames >= 8)
            {
                sum = ((((((((sum + f[1]) * M) + f[0] + f[5]) * M) + f[4] + f[9]) * M) + f[8] + f[13]) * M) + f[12];
                sum = ((((((((sum + f[17]) * M) + f[16] + f[21]) * M) + f[20] + f[25]) * M) + f[24] + f[29]) * M) + f[28];
            }

            if (frames >= 16)
            {
                sum = ((((((((sum + f[33]) * M) + f[32] + f[37]) * M) + f[36] + f[41]) * M) + f[40] + f[45]) * M) + f[44];
                sum = ((((((((sum + f[49]) * M) + f[48] + f[53]) * M) + f[52] + f[57]) * M) + f[56] + f[61]) * M) + f[60];
            }

            if (frames >= 24)
            {
                sum = ((((((((sum + f[65]) * M) + f[64] + f[69]) * M) + f[68] + f[73]) * M) + f[72] + f[77]) * M) + f[76];
                sum = ((((((((sum + f[81]) * M) + f[80] + f[85]) * M) + f[84] + f[89]) * M) + f[88] + f[93]) * M) + f[92];
            }

            if (frames >= 32)
            {
                sum = ((((((((sum + f[97]) * M) + f[96] + f[101]) * M) + f[100] + f[105]) * M) + f[104] + f[109]) * M) + f[108];
                sum = ((((((((sum + f[113]) * M) + f[112] + f[117]) * M) + f[116] + f[121]) * M) + f[120] + f[125]) * M) + f[124];
            }

            if (frames >= 40)
            {
                sum = ((((((((sum + f[129]) * M) + f[128] + f[133]) * M) + f[132] + f[137]) * M) + f[136] + f[141]) * M) + f[140];
                sum = ((((((((sum + f[145]) * M) + f[144] + f[149]) * M) + f[148] + f[153]) * M) + f[152] + f[157]) * M) + f[156];
            }

            if (frames >= 48)
            {
                sum = ((((((((sum + f[161]) * M) + f[160] + f[165]) * M) + f[164] + f[169]) * M) + f[168] + f[173]) * M) + f[172];
                sum = ((((((((sum + f[177]) * M) + f[176] + f[181]) * M) + f[180] + f[185]) * M) + f[184] + f[189]) * M) + f[188];
            }

            if (frames >= 56)
            {
                sum = ((((((((sum + f[193]) * M) + f[192] + f[197]) * M) + f[196] + f[201]) * M) + f[200] + f[205]) * M) + f[204];
                sum = ((((((((sum + f[209]) * M) + f[208] + f[213]) * M) + f[212] + f[217]) * M) + f[216] + f[221]) * M) + f[220];
            }

            if (frames >= 64)
            {
                sum = ((((((((sum + f[225]) * M) + f[224] + f[229]) * M) + f[228] + f[233]) * M) + f[232] + f[237]) * M) + f[236];
                sum = ((((((((sum + f[241]) * M) + f[240] + f[245]) * M) + f[244] + f[249]) * M) + f[248] + f[253]) * M) + f[252];
            }

            int end = frames * Recording.FrameBytes;
            for (int at = (frames & -GroupFrames) * Recording.FrameBytes; at < end; at += Recording.FrameBytes)
            {
                sum = ((sum + f[at + 1]) * M) + f[at];
            }

            return sum;
        }
    }
}
