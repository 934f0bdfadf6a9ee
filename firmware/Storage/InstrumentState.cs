namespace NanoUpsampler.Firmware
{
    /// <summary>The settings and the user's table, as saved or as compiled in. docs/storage.md has the stored form.</summary>
    internal sealed class InstrumentState
    {
        /// <summary>Of the stored form.</summary>
        public const int Version = 1;

        public Settings Settings = new();

        /// <summary>Null if there is none.</summary>
        public KernelTable Table;

        // Five settings and the length of the kernel's name come first. A table has its factor and its delay before its weights.
        private const int NameAt = 6;
        private const int TableHeader = 2;

        /// <exception cref="RefusedException">The words are not a state, or their table is refused.</exception>
        public static InstrumentState FromWords(int[] words)
        {
            int tableAt = words.Length < NameAt ? 0 : NameAt + words[NameAt - 1];
            int weightCount = words.Length - tableAt - TableHeader;
            if (tableAt <= NameAt || (tableAt != words.Length && weightCount <= 0))
            {
                throw new RefusedException("Its length is wrong.");
            }

            char[] name = new char[tableAt - NameAt];
            for (int index = 0; index < name.Length; index++)
            {
                name[index] = (char)words[NameAt + index];
            }

            var state = new InstrumentState
            {
                Settings = { Factor = words[0], UsesI2s = words[1] != 0, Bias = words[2], GainPpm = words[3], RateHz = words[4] },
            };
            state.Settings.Kernel = new string(name);
            if (weightCount > 0)
            {
                int[] weights = new int[weightCount];
                System.Array.Copy(words, tableAt + TableHeader, weights, 0, weightCount);
                state.Table = new KernelTable(Instrument.UserKernelName, words[tableAt], weights, words[tableAt + 1]);
            }

            return state;
        }

        /// <summary>The kernel goes by its name, since later firmware may have it elsewhere in the list.</summary>
        public static int[] ToWords(Settings settings, KernelTable table)
        {
            string name = settings.Kernel;
            int at = NameAt;
            int[] words = new int[NameAt + name.Length + (table == null ? 0 : TableHeader + table.Length)];
            int[] numbers = { settings.Factor, settings.UsesI2s ? 1 : 0, settings.Bias, settings.GainPpm, settings.RateHz, name.Length };
            numbers.CopyTo(words, 0);
            foreach (char letter in name.ToCharArray())
            {
                words[at++] = letter;
            }

            if (table != null)
            {
                words[at++] = table.Factor;
                words[at++] = table.DelayHalves;
                for (int index = 0; index < table.Length; index++)
                {
                    words[at++] = table[index];
                }
            }

            return words;
        }
    }
}
