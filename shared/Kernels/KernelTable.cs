namespace NanoUpsampler
{
    /// <summary>A kernel at one factor: its impulse response as integers, in time order. It never changes.</summary>
    public sealed class KernelTable
    {
        /// <summary>The weight that stands for 1.0.</summary>
        public const int One = 1 << OneBits;

        /// <summary>The most outputs for each input.</summary>
        public const int MaxFactor = 64;

        /// <summary>The most weights in one phase.</summary>
        public const int MaxTaps = 32;

        /// <summary>The most that the magnitudes of one phase's weights may sum to, in units of <see cref="One"/>.</summary>
        public const int MaxPhaseGain = 16;

        /// <summary>The most that taps × factor may be in the firmware, whose tables and buffers must fit 32 KB.</summary>
        public const int MaxBoardWeights = 1024;

        internal const int OneBits = 24;

        private readonly int[] _impulse;

        /// <summary>Checks and copies a table.</summary>
        /// <param name="name">What messages call it.</param>
        /// <param name="factor">Outputs for each input.</param>
        /// <param name="impulse">The weights in time order. A last row that is not full counts as padded with zeros.</param>
        /// <param name="delayHalves">Twice the delay in outputs, which is often a half.</param>
        /// <exception cref="RefusedException">It is too long, is all zeros or could overflow.</exception>
        public KernelTable(string name, int factor, int[] impulse, int delayHalves)
        {
            CheckShape(factor, impulse.Length);
            RefusedException.UnlessWithin("The kernel's delay, in half outputs,", delayHalves, 0, 2 * (impulse.Length - 1));
            Name = name;
            Factor = factor;
            DelayHalves = delayHalves;
            Taps = (impulse.Length + factor - 1) / factor;
            _impulse = new int[impulse.Length];
            impulse.CopyTo(_impulse, 0);
            PassesDc = CheckPhases();
        }

        /// <summary>The kernel's name.</summary>
        public string Name { get; }

        /// <summary>Outputs for each input, which is also the number of phases.</summary>
        public int Factor { get; }

        /// <summary>Weights in each phase.</summary>
        public int Taps { get; }

        /// <summary>Twice the delay, in outputs.</summary>
        public int DelayHalves { get; }

        /// <summary>Whether every phase sums to exactly <see cref="One"/>, so that the bias makes no difference.</summary>
        public bool PassesDc { get; }

        /// <summary>The length of the impulse response.</summary>
        public int Length => _impulse.Length;

        /// <summary>The outputs to drop so that output k × factor lines up with input k. A hold's run starts there.</summary>
        public int LeadOutputs => Taps == 1 && PassesDc ? 0 : DelayHalves / 2;

        internal KernelForm Form { get; set; }

        /// <summary>The stages of a CIC or the base points of a Lagrange polynomial, for the forms that use no table.</summary>
        internal int Order { get; set; }

        /// <summary>The impulse response at <paramref name="index"/> outputs from its start.</summary>
        public int this[int index] => _impulse[index];

        /// <summary>The weight that output <paramref name="phase"/> gives the input from <paramref name="age"/> inputs ago.</summary>
        public int Weight(int phase, int age)
        {
            int index = (age * Factor) + phase;
            return index < _impulse.Length ? _impulse[index] : 0;
        }

        /// <summary>Refuses a table that is too large for the firmware.</summary>
        /// <exception cref="RefusedException">Taps × factor is past <see cref="MaxBoardWeights"/>.</exception>
        public void CheckFitsBoard() => CheckFitsBoard(Factor, Length);

        internal static void CheckFitsBoard(int factor, int length) => RefusedException.ThrowIfAny(BoardRefusal(factor, length));

        /// <returns>Why a table of this shape is too large for the firmware, or null if it fits.</returns>
        internal static string BoardRefusal(int factor, int length)
        {
            int taps = (length + factor - 1) / factor;
            return taps * factor <= MaxBoardWeights
                ? null
                : $"{taps} taps at factor {factor} are past the board's memory, "
                    + $"which holds {MaxBoardWeights} weights: {MaxBoardWeights / factor} taps at this factor.";
        }

        internal static void CheckFactor(int factor) => RefusedException.UnlessWithin("The factor", factor, 1, MaxFactor);

        internal static void CheckShape(int factor, int length)
        {
            CheckFactor(factor);
            if (length == 0)
            {
                throw new RefusedException("The kernel has no weights.");
            }

            if (length > MaxTaps * factor)
            {
                throw new RefusedException(
                    $"{length} weights at factor {factor} are {(length + factor - 1) / factor} taps a phase; the limit is {MaxTaps}.");
            }
        }

        internal static RefusedException CouldOverflow(int phase) =>
            new($"The kernel could overflow: the magnitudes of phase {phase} sum to more than {MaxPhaseGain}. Scale it down.");

        /// <returns>Whether each phase sums to one.</returns>
        private bool CheckPhases()
        {
            bool passesDc = true;
            bool silent = true;
            for (int phase = 0; phase < Factor; phase++)
            {
                long sum = 0;
                long magnitude = 0;
                for (int index = phase; index < _impulse.Length; index += Factor)
                {
                    sum += _impulse[index];
                    magnitude += FixedPoint.Abs(_impulse[index]);
                }

                if (magnitude > (long)MaxPhaseGain * One)
                {
                    throw CouldOverflow(phase);
                }

                passesDc &= sum == One;
                silent &= magnitude == 0;
            }

            return silent ? throw new RefusedException("The kernel's weights are all zero.") : passesDc;
        }
    }
}
