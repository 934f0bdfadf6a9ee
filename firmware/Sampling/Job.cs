namespace NanoUpsampler.Firmware
{
    /// <summary>What the DAC's loop can do between one output and the next.</summary>
    internal enum JobKind
    {
        Nothing,

        /// <summary>Reads the ADC.</summary>
        Read,

        /// <summary>Gives that reading to the kernel, which makes its first output, and the others too if that is quick.</summary>
        Upsample,

        /// <summary>The same, on a calibrated board: the reading is corrected first.</summary>
        UpsampleCorrected,

        /// <summary>Makes those others, if any are left.</summary>
        RestOfOutputs,

        /// <summary>Makes the output for the next beat, with a kernel that works one output at a time.</summary>
        NextOutput,

        /// <summary>Gives the console one step.</summary>
        Console,

        /// <summary>The same, but only if the console has work in hand.</summary>
        BusyConsole,

        /// <summary>Takes the interpreter's break now; see <see cref="Breaks"/>.</summary>
        Yield,

        /// <summary>Adds the reading and its outputs to a recording.</summary>
        Record,

        /// <summary>The same, in the console's place. When the recording is full, this job becomes the console's again.</summary>
        RecordForConsole,

        /// <summary>Adds the output of the job's phase to a stream's checksum.</summary>
        Checksum,

        /// <summary>Adds the reading to a stream, once all its outputs are in the checksum.</summary>
        Stream,
    }

    /// <summary>One job in a <see cref="Schedule"/>'s ring. A slot, the time from one beat to the next, has at least one.</summary>
    internal sealed class Job
    {
        public const int Kinds = (int)JobKind.Stream + 1;

        public JobKind Kind;

        /// <summary>Which of an input's outputs is written on this slot's beat.</summary>
        public int Phase;

        /// <summary>One more than that, kept so that the loop need not add.</summary>
        public int NextPhase;

        /// <summary>It follows the job before it at once, with no beat between them.</summary>
        public bool SharesSlot;

        public Job Next;
    }
}
