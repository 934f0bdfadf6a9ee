namespace NanoUpsampler
{
    /// <summary>The checks that let a bad block be refused before any state changes.</summary>
    internal static class Blocks
    {
        public static void Check(ushort[] input, int count, ushort[] output, long outputs)
        {
            if (count < 0 || count > input.Length)
            {
                throw new RefusedException($"The input holds {input.Length} codes, so its count cannot be {count}.");
            }

            if (outputs > output.Length)
            {
                throw new RefusedException($"{count} inputs give {outputs} outputs, but there is room for {output.Length}.");
            }

            if (count > 0 && input == output)
            {
                throw new RefusedException("The output would overwrite its own input. Give it another array.");
            }
        }

        public static void CheckCodes(ushort[] input, int count, int top)
        {
            for (int index = 0; index < count; index++)
            {
                CheckCode(input[index], top);
            }
        }

        public static void CheckCode(int code, int top)
        {
            if (code < 0 || code > top)
            {
                throw new RefusedException($"An input code must be from 0 to {top}, not {code}.");
            }
        }
    }
}
