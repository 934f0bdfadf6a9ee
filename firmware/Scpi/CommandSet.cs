using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// One stage of a command, counted from 0. While the output runs, a stage may allocate nothing and must be as short
    /// as any other step of the console. A stage that sets <see cref="Arguments.Error"/> ends the command.
    /// </summary>
    internal delegate Next Stage(int stage);

    /// <summary>What follows a stage.</summary>
    internal enum Next
    {
        Done,
        More,

        /// <summary>The next stage runs with the output paused. It may take long, allocate and throw.</summary>
        Pause,
    }

    internal sealed class Command
    {
        public Stage Run;
        public int FewestArguments;
        public int MostArguments;
    }

    /// <summary>Finds commands by header. A header's key is its words' numbers as digits, with a last digit for a question mark.</summary>
    internal sealed class CommandSet
    {
        public const int KeyBase = Vocabulary.Unknown + 1;

        public readonly Vocabulary Vocabulary = new();

        /// <summary>From a header's key to its command's number.</summary>
        public readonly Lookup Headers = new(128);

        public const int Capacity = 96;

        // With a question mark's digit, that fills a key's 63 bits.
        private const int MostWords = 8;

        private readonly Command[] _commands = new Command[Capacity + 1];
        private int _count;

        /// <summary>Adds a command by its header, such as "SYSTem:ERRor?".</summary>
        /// <exception cref="ArgumentException">There is no room for it, or it could not be told from another.</exception>
        public void Add(string header, Stage run, int fewestArguments = 0, int mostArguments = 0)
        {
            bool isQuery = header.EndsWith("?");
            string[] mnemonics = header.Substring(0, header.Length - (isQuery ? 1 : 0)).Split(':');
            if (_count == Capacity || mnemonics.Length > MostWords || mostArguments > Arguments.Capacity)
            {
                throw new ArgumentException("There is no room for this command, its words or its parameters: " + header);
            }

            long key = 0;
            foreach (string mnemonic in mnemonics)
            {
                key = (key * KeyBase) + Vocabulary.Learn(mnemonic);
            }

            _commands[++_count] = new Command { Run = run, FewestArguments = fewestArguments, MostArguments = mostArguments };
            Headers.Add(isQuery ? key * KeyBase : key, _count);
        }

        /// <returns>Null for 0.</returns>
        public Command Numbered(int number) => _commands[number];
    }
}
