namespace NanoUpsampler.Firmware
{
    /// <summary>The settings and the user's table, as saved or as compiled in. docs/storage.md has the stored form.</summary>
    internal sealed class InstrumentState
    {
        /// <summary>The latest of the stored form. Version 2 puts the median ahead of version 1's words.</summary>
        public const int Version = 2;

        public Settings Settings = new();

        /// <summary>Null if there is none.</summary>
        public KernelTable Table;

        // Five settings and the length of the kernel's name come first. A table has its factor and its delay before its weights.
        private const int NameAt = 6;
        private const int TableHeader = 2;

        /// <summary>What Settings.cs and UserKernel.cs say.</summary>
        public static InstrumentState AsCompiled()
        {
            var state = new InstrumentState { Table = UserKernel.Build() };
            if (state.Table != null)
            {
                state.Settings.Kernel = Settings.UserKernel;
                state.Settings.Factor = state.Table.Factor;
            }

            return state;
        }

        /// <summary>The oldest version that can hold these settings, so that earlier firmware reads all that it can.</summary>
        public static int VersionFor(Settings settings) => settings.Median == 1 ? 1 : Version;

        /// <exception cref="RefusedException">The words are not a state, or their table is refused.</exception>
        public static InstrumentState FromWords(int version, int[] words)
        {
            int first = version < Version ? 0 : 1;
            int nameAt = first + NameAt;
            int tableAt = words.Length < nameAt ? 0 : nameAt + words[nameAt - 1];
            int weightCount = words.Length - tableAt - TableHeader;
            if (tableAt <= nameAt || (tableAt != words.Length && weightCount <= 0))
            {
                throw new RefusedException("Its length is wrong.");
            }

            char[] name = new char[tableAt - nameAt];
            for (int index = 0; index < name.Length; index++)
            {
                name[index] = (char)words[nameAt + index];
            }

            var state = new InstrumentState
            {
                Settings =
                {
                    Median = first == 0 ? 1 : words[0],
                    Factor = words[first],
                    UsesI2s = words[first + 1] != 0,
                    Bias = words[first + 2],
                    GainPpm = words[first + 3],
                    RateHz = words[first + 4],
                    Kernel = new string(name),
                },
            };
            if (weightCount > 0)
            {
                int[] weights = new int[weightCount];
                System.Array.Copy(words, tableAt + TableHeader, weights, 0, weightCount);
                state.Table = new KernelTable(Settings.UserKernel, words[tableAt], weights, words[tableAt + 1]);
            }

            return state;
        }

        /// <summary>In <see cref="VersionFor"/>'s form. The kernel goes by its name, since later firmware may list it elsewhere.</summary>
        public static int[] ToWords(Settings settings, KernelTable table)
        {
            string name = settings.Kernel;
            int first = VersionFor(settings) < Version ? 0 : 1;
            int at = first + NameAt;
            int[] words = new int[at + name.Length + (table == null ? 0 : TableHeader + table.Length)];
            int[] numbers = { settings.Factor, settings.UsesI2s ? 1 : 0, settings.Bias, settings.GainPpm, settings.RateHz, name.Length };
            words[0] = settings.Median;
            numbers.CopyTo(words, first);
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
