using System;
using System.IO;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Numbers that survive a reset. The drive cannot replace a file in one step, so a record has two, and a save writes over the
    /// older: a power cut leaves the old numbers or the new. Every fault is printed and queued, and none is thrown. Use it in a pause.
    /// </summary>
    internal sealed class StoredRecord
    {
        private const string Root = @"I:\";

        private readonly string _name;
        private readonly int _version;
        private readonly ErrorQueue _errors;
        private readonly ScpiError _lost;

        /// <param name="name">Of its files, and in messages.</param>
        /// <param name="version">Of the meaning of its words.</param>
        /// <param name="errors">Gets the faults.</param>
        /// <param name="lost">The error for a record that cannot be used.</param>
        public StoredRecord(string name, int version, ErrorQueue errors, ScpiError lost)
        {
            _name = name;
            _version = version;
            _errors = errors;
            _lost = lost;
        }

        /// <returns>The newest sound copy, or null if there is none that this firmware can read.</returns>
        public int[] Load()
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

            return newer.Words;
        }

        /// <returns>False if the earlier record stands.</returns>
        public bool Save(int[] words) => Change(words);

        /// <returns>False if the earlier record stands.</returns>
        public bool Erase() => Change(null);

        /// <param name="reason">Follows a colon.</param>
        public void ReportLost(string reason) => Report(_lost, $"The saved {_name} cannot be used as it is: {reason}");

        private bool Change(int[] words)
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
                    return true;
                }

                if (older.Replace(_version, newer.Sequence + 1, words))
                {
                    // Or it would be reported at every boot.
                    if (newer.IsDamaged)
                    {
                        newer.Delete();
                    }

                    return true;
                }
            }
            catch (Exception failure)
            {
                fault = failure.Message;
            }

            Report(ScpiError.MassStorage, $"The saved {_name} was not changed ({fault}). The drive {Root} may be full or missing.");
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

        private void Report(ScpiError error, string message)
        {
            Console.WriteLine(message);
            _errors.Add(error, ErrorQueue.Detail(message));
        }
    }
}
