using static NanoUpsampler.ScanExamples.Operands;

// Each public method of Rejected must fail the IL scan, and each of Accepted must pass it.
// The toolchain check runs them all on nanoCLR and on the desktop, and compares the results.
namespace NanoUpsampler.ScanExamples
{
    internal static class Rejected
    {
        public static long ShiftOfField() => (int)Word >> 4;

        public static long ShiftOfElement() => (int)Words[0] >> 4;

        public static long ShiftOfWideField() => (long)Wide >> 60;

        public static long ShiftOfJaggedElement() => (long)WideRows[0][0] >> 60;

        public static long ShiftOfEnum() => (int)Flags >> 4;

        public static long ShiftOfUnboxed() => (int)(uint)BoxedWord >> 4;

        public static long ShiftAfterMaskAndSubtraction() => ((int)(Word & 0xFF) - 5) >> 1;

        public static long ShiftAfterNarrowingToUint() => (int)(uint)NegativeLong >> 1;

        public static long ShiftAfterBranch() => (Negative > 0 ? Negative : (int)Word) >> 4;

        public static long ShiftThroughLocalThatTheOptimiserRemoves()
        {
            int value = (int)Word;
            return value >> 4;
        }

        public static long ShiftInCatchBlock()
        {
            try
            {
                throw new System.InvalidOperationException();
            }
            catch (System.InvalidOperationException)
            {
                return (int)Word >> 4;
            }
        }

        public static long Remainder() => (int)Word % 7;

        public static long RemainderByNegative() => (int)(Word >> 4) % Negative;

        public static long Widening() => (int)Word;

        public static long ToDouble() => (long)(double)(int)Word;

        public static long WidenedUint() => (Word - 0x100000000L) >> 1;

        public static long WidenedUshort() => (Code * NegativeLong) >> 1;

        public static long WidenedByte() => (Bytes[0] + NegativeLong) >> 1;

        public static long ConstantOf32Bits() => (0x80000000L * NegativeLong) >> 1;

        public static long Argument() => Quarter((int)Word);

        public static long ArgumentPassedOn() => Sixteenth((int)Word);

        public static long ArgumentOfConstructor() => new Shifter((int)Word).Shifted;

        public static long ArgumentThroughInterface() => AnyShifter.Shift((int)Word);

        public static long ArgumentThroughDelegate() => QuarterDelegate((int)Word);

        public static long ArgumentAssignedAgain() => ReplaceAndShift((int)(Word & 1));

        public static long ArgumentPassedOnByReference() => HalfByReference((int)Word);

        public static long Result() => WordAsInt() >> 4;

        public static long ResultOfArgument() => Same((int)Word) >> 4;

        public static long ResultOfRecursion() => WordAfter(3) >> 4;

        public static long ResultOfLibrary() => (int)System.BitConverter.ToUInt32(Bytes, 0) >> 4;

        public static long StoreByReference()
        {
            int value = 0;
            ref int alias = ref Pick(ref value);
            alias = (int)Word;
            value = Negative;
            return value >> 1;
        }
    }

    internal static class Accepted
    {
        public static long SignedShift() => Negative >> 1;

        public static long UnsignedShift() => Word >> 4;

        public static long CrcStep() => (Word >> 1) ^ ((Word & 1) == 0 ? 0xEDB88320u : 0);

        public static long Pacing() => Wide / 4096 * Rate < Wide + 1_000_000 ? 1 : 0;

        public static long UnsignedRemainder() => (long)(Wide % Rate);

        public static long NarrowedDifference() => (int)(Wide - (Wide + 9)) >> 1;

        public static long NarrowedToShort() => ((short)Word - 5) >> 1;

        public static long SignedOnTheLeft() => (Negative + (int)Word) >> 4;

        public static long UshortOnTheRight() => (NegativeLong * Code) >> 1;

        public static long UshortAsInt() => (Code * Negative) >> 1;

        public static long ConstantOnTheRight() => (NegativeLong * 0x80000000L) >> 1;

        public static long Division() => Same((int)Word) / 7 == -38347922 ? 1 : 0;

        public static long Comparison() => (int)Word < 0 ? 1 : 0;

        public static long Divisor() => Negative % (int)Word;

        public static long MaskedShift() => (int)(Word & 0x7FFFFFFF) >> 4;

        public static long ShiftedRemainder() => (int)(Word >> 8) % 10;

        public static long WidenedShift() => (long)Word >> 4;

        public static long UintToDouble() => (long)(double)Word;

        public static long ArrayLength() => (Words.Length - 5) >> 1;

        public static long SignedJaggedElement() => LongRows[0][0] >> 1;

        public static long HarmlessArgument() => IsNegative((int)Word) ? 1 : 0;

        public static long ArgumentAsText() => Digits((int)Word);

        public static long MaskedArgument() => Quarter((int)(Word & 0x7FFFFFFF));

        public static long SignedArgument() => Quarter(Negative) + (Same(Negative) >> 1);

        public static long ThroughField()
        {
            Stored = (int)Word;
            return Stored >> 4;
        }

        public static long ThroughElement()
        {
            int[] values = new int[1];
            values[0] = (int)Word;
            values[0] += (int)Word;
            return values[0] >> 4;
        }

        public static long ThroughLocalThatIsKept()
        {
            int value = (int)Word;
            for (int i = 0; i < 2; i++)
            {
                value >>= 1;
            }

            return value;
        }

        public static long UnsignedStoreByReference()
        {
            ReadWord(out uint value);
            return value >> 4;
        }
    }

    internal enum WordFlags : uint
    {
        High = 0xF0000000,
    }

    internal delegate int Operation(int value);

    internal interface IShifter
    {
        int Shift(int value);
    }

    internal sealed class Shifter : IShifter
    {
        public Shifter(int value) => Shifted = value >> 4;

        public int Shifted { get; }

        int IShifter.Shift(int value) => value >> 4;
    }

    // Fields, so that the compiler cannot work the answers out.
    internal static class Operands
    {
        public static readonly uint[] Words = { 0xF0000000 };
        public static readonly byte[] Bytes = { 0, 0, 0, 0xF0 };
        public static readonly ulong[][] WideRows = { new[] { 0xF000000000000000 } };
        public static readonly long[][] LongRows = { new[] { -7L } };
        public static readonly object BoxedWord = 0xF0000000;
        public static readonly IShifter AnyShifter = new Shifter(0);
        public static readonly Operation QuarterDelegate = Quarter;
        public static uint Word = 0xF0000000;
        public static ulong Wide = 0xF000000000000000;
        public static ulong Rate = 1001;
        public static WordFlags Flags = WordFlags.High;
        public static ushort Code = 2048;
        public static int Negative = -7;
        public static long NegativeLong = -7;
        public static int Stored;

        public static int Quarter(int value) => value >> 2;

        public static int Sixteenth(int value) => Quarter(value) / 4;

        public static int HalfByReference(int value) => Pick(ref value) >> 1;

        public static int Digits(int value) => value.ToString().Length;

        public static int Same(int value) => value;

        public static bool IsNegative(int value) => value < 0;

        public static int WordAsInt() => (int)Word;

        public static int WordAfter(int calls) => calls > 0 ? WordAfter(calls - 1) : (int)Word;

        public static ref int Pick(ref int variable) => ref variable;

        public static void ReadWord(out uint value) => value = Word;

        public static int ReplaceAndShift(int value)
        {
            value -= 7;
            return value >> 1;
        }
    }
}
