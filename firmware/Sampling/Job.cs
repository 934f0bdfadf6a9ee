namespace NanoUpsampler.Firmware
{
    /// <summary>What a loop can do between one beat and the next. The jobs of one slot are done in this order.</summary>
    internal enum JobKind
    {
        /// <summary>Only notices the beat, and writes its output.</summary>
        Nothing,

        /// <summary>Reads the ADC. It comes first, so that the other jobs' times do not move it.</summary>
        Read,

        /// <summary>Makes the output for the next beat, with a kernel that works one output at a time.</summary>
        NextOutput,

        /// <summary>Makes the next few of the outputs that <see cref="Upsample"/> left, if any.</summary>
        RestOfOutputs,

        /// <summary>Adds the input and its outputs to a recording.</summary>
        Record,

        /// <summary>Adds the beat's outputs to a stream's checksum.</summary>
        Checksum,

        /// <summary>Adds the input to a stream, once all its outputs are in the checksum.</summary>
        Stream,

        /// <summary>Takes one step of the background work.</summary>
        Background,

        /// <summary>Takes the interpreter's break now; see <see cref="Breaks"/>.</summary>
        Yield,

        /// <summary>Gives the input to the kernel, which makes its first output, and the others too if that is quick.</summary>
        Upsample,

        // The rest are other forms of those, so that the loop need test nothing.

        /// <summary><see cref="Read"/>, with the median of several readings.</summary>
        ReadMedian,

        /// <summary><see cref="Background"/>, but only if that has work in hand.</summary>
        BusyBackground,

        /// <summary><see cref="Upsample"/>, on a calibrated board.</summary>
        UpsampleCorrected,
    }

    /// <summary>One job in a <see cref="Schedule"/>'s ring. A slot, the time from one beat to the next, has at least one.</summary>
    internal sealed class Job
    {
        /// <summary>The kinds that have a time of their own.</summary>
        public const int Kinds = (int)JobKind.Upsample + 1;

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
