using System;
using System.IO;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// One copy of a record, as 32-bit words with the low byte first: a signature, the record's version, a sequence number, the
    /// record's own words, and the Adler-32 of all those bytes. Every version keeps this frame, so a later one is told from damage.
    /// </summary>
    internal sealed class RecordFile
    {
        public readonly string Path;
        public readonly bool Exists;

        /// <summary>Null if the file is missing or damaged.</summary>
        public readonly int[] Words;

        public readonly int Version;
        public readonly int Sequence;

        // "NUps"
        private const int Signature = 0x7370554E;
        private const int WordBytes = 4;
        private const int HeaderBytes = 3 * WordBytes;
        private const int FrameBytes = HeaderBytes + WordBytes;
        private const int MostBytes = 8192;
        private const int AdlerModulus = 65521;

        private readonly bool _isEmpty;

        /// <summary>Reads the file. It asks before it opens one, since a stock image prints a stack trace for every exception.</summary>
        public RecordFile(string path)
        {
            Path = path;
            byte[] bytes;
            try
            {
                Exists = File.Exists(path);
                bytes = Exists ? Read(path) : null;
            }
            catch (OutOfMemoryException)
            {
                throw;
            }
            catch (Exception)
            {
                // The driver throws plain Exception. A file that cannot be read counts as damaged.
                Exists = true;
                return;
            }

            // littlefs commits a file's bytes as it is closed, so a save that was cut short leaves it empty.
            _isEmpty = bytes != null && bytes.Length == 0;
            if (bytes != null && bytes.Length >= FrameBytes && BitConverter.ToInt32(bytes, 0) == Signature
                && BitConverter.ToInt32(bytes, bytes.Length - WordBytes) == Checksum(bytes))
            {
                Version = BitConverter.ToInt32(bytes, WordBytes);
                Sequence = BitConverter.ToInt32(bytes, 2 * WordBytes);
                Words = new int[(bytes.Length - FrameBytes) / WordBytes];
                for (int index = 0; index < Words.Length; index++)
                {
                    Words[index] = BitConverter.ToInt32(bytes, HeaderBytes + (index * WordBytes));
                }
            }
        }

        public bool IsDamaged => Exists && !_isEmpty && Words == null;

        /// <summary>Writes the file anew. This object goes on describing what it held before.</summary>
        /// <returns>Whether it reads back, since the library hides the failure of a flush or a close.</returns>
        public bool Replace(int version, int sequence, int[] words)
        {
            byte[] bytes = new byte[FrameBytes + (words.Length * WordBytes)];
            Put(bytes, 0, Signature);
            Put(bytes, WordBytes, version);
            Put(bytes, 2 * WordBytes, sequence);
            for (int index = 0; index < words.Length; index++)
            {
                Put(bytes, HeaderBytes + (index * WordBytes), words[index]);
            }

            int checksum = Checksum(bytes);
            Put(bytes, bytes.Length - WordBytes, checksum);
            using (FileStream file = WithoutFinalizer(File.Create(Path)))
            {
                file.Write(bytes, 0, bytes.Length);
            }

            byte[] written = Read(Path);
            return written != null && written.Length == bytes.Length && Checksum(written) == checksum
                && BitConverter.ToInt32(written, written.Length - WordBytes) == checksum;
        }

        public void Delete()
        {
            if (File.Exists(Path))
            {
                File.Delete(Path);
            }
        }

        private static byte[] Read(string path)
        {
            using FileStream file = WithoutFinalizer(File.OpenRead(path));
            int length = (int)file.Length;
            byte[] bytes = length <= MostBytes ? new byte[length] : null;
            return bytes != null && (length == 0 || file.Read(bytes, 0, length) == length) ? bytes : null;
        }

        // The library leaves even a closed stream to be finalized, on a thread that would wake in the sampling loop's time.
        private static FileStream WithoutFinalizer(FileStream file)
        {
            GC.SuppressFinalize(file);
            return file;
        }

        private static void Put(byte[] bytes, int at, int word) => BitConverter.GetBytes(word).CopyTo(bytes, at);

        // Of all but the last word. A CRC would take the interpreter eight times as long.
        private static int Checksum(byte[] bytes)
        {
            int sum = 1;
            int sumOfSums = 0;
            for (int index = 0; index < bytes.Length - WordBytes; index++)
            {
                sum = (sum + bytes[index]) % AdlerModulus;
                sumOfSums = (sumOfSums + sum) % AdlerModulus;
            }

            return (sumOfSums << 16) | sum;
        }
    }
}
