using System;
using System.IO;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Numbers that survive a reset. The drive cannot replace a file in one step, so a record has two, and a save writes over the
    /// older: a power cut leaves the old numbers or the new. A fault is reported, not thrown. Use it in a pause.
    /// </summary>
    internal sealed class StoredRecord
    {
        private const string Root = @"I:\";

        private readonly string _name;
        private readonly int _version;
        private readonly TroubleReport _report;
        private readonly Trouble _lost;

        /// <param name="name">Of its files, and in messages.</param>
        /// <param name="version">The latest that this firmware can read.</param>
        /// <param name="report">Gets the faults.</param>
        /// <param name="lost">The trouble with a record that cannot be used.</param>
        public StoredRecord(string name, int version, TroubleReport report, Trouble lost)
        {
            _name = name;
            _version = version;
            _report = report;
            _lost = lost;
        }

        /// <returns>The newest sound copy, or null if there is none that this firmware can read.</returns>
        public RecordFile Load()
        {
            RecordFile newer = Open(out RecordFile older);
            if (newer.Words != null && newer.Version > _version)
            {
                ReportLost($"it has version {newer.Version}, from later firmware.");
                return null;
            }

            if (newer.IsDamaged || older.IsDamaged)
            {
                const string OneIsLeft = "one of its two copies is damaged. Using the other, which may be older.";
                ReportLost(newer.Words == null ? "it is damaged." : OneIsLeft);
            }
            else if (!newer.Exists && !Directory.Exists(Root))
            {
                ReportLost($"the drive {Root} is missing.");
            }

            return newer.Words == null ? null : newer;
        }

        /// <returns>False if the earlier record stands.</returns>
        public bool Save(int version, int[] words) => Change(version, words);

        /// <returns>False if the earlier record stands.</returns>
        [NotInlined]
        public bool Erase() => Change(0, null);

        /// <param name="reason">Follows a colon.</param>
        public void ReportLost(string reason) => _report(_lost, $"The saved {_name} cannot be used as it is: {reason}");

        private static bool Write(RecordFile older, RecordFile newer, int version, int[] words)
        {
            bool isWritten = false;
            try
            {
                isWritten = older.Replace(version, newer.Sequence + 1, words);
                return isWritten;
            }
            finally
            {
                // Whichever is not sound would be reported at every boot.
                if (!isWritten || newer.IsDamaged)
                {
                    TryDelete(isWritten ? newer : older);
                }
            }
        }

        private static void TryDelete(RecordFile file)
        {
            try
            {
                file.Delete();
            }
            catch (Exception)
            {
                // What became of the save itself is what must be told.
            }
        }

        private bool Change(int version, int[] words)
        {
            string fault = "it does not read back";
            try
            {
                RecordFile newer = Open(out RecordFile older);
                if (words == null)
                {
                    // In this order, so that a power cut cannot bring the older one back.
                    older.Delete();
                    newer.Delete();
                }

                if (words == null || Write(older, newer, version, words))
                {
                    return true;
                }
            }
            catch (OutOfMemoryException)
            {
                _report(Trouble.NoMemory, $"The saved {_name} was not changed: there is not enough memory.");
                return false;
            }
            catch (Exception failure)
            {
                fault = failure.Message;
            }

            _report(Trouble.NotSaved, $"The saved {_name} was not changed ({fault}). The drive {Root} may be full or missing.");
            return false;
        }

        /// <returns>The newer file. A sound one is newer than any that is not.</returns>
        private RecordFile Open(out RecordFile older)
        {
            var first = new RecordFile(Root + _name + ".a");
            var second = new RecordFile(Root + _name + ".b");
            bool isFirstNewer = first.Words != null && (second.Words == null || first.Sequence - second.Sequence > 0);
            older = isFirstNewer ? second : first;
            return isFirstNewer ? first : second;
        }
    }
}
