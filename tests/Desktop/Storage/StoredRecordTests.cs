using NanoUpsampler.Esp32;
using StoredRecord = NanoUpsampler.Firmware.StoredRecord;
using Trouble = NanoUpsampler.Firmware.Trouble;

namespace NanoUpsampler.Tests.Storage;

/// <summary>Each use of the record is on a new chip, as after a reset.</summary>
[TestClass]
public sealed class StoredRecordTests
{
    private static readonly int[] Oldest = [7];
    private static readonly int[] Old = [1, -2, 3];
    private static readonly int[] New = [int.MinValue, -1, 0, int.MaxValue, 0x1234_5678];

    private readonly List<string> _log = [];
    private Drive _drive = new();
    private Faults _faults;

    [TestMethod]
    public void SavesGoToTwoFilesInTurnInTheDocumentedForm()
    {
        int[] longest = [.. Enumerable.Range(0, 1100).Select(index => -index)];
        Assert.IsNull(Load());
        Assert.IsTrue(Save(Old) && Save(New) && Save(longest));

        CollectionAssert.AreEqual(RecordBytes.Of(1, 3, longest), _drive.Read("test.a"));
        CollectionAssert.AreEqual(RecordBytes.Of(1, 2, New), _drive.Read("test.b"));
        CollectionAssert.AreEqual(longest, Load());
        Assert.IsEmpty(_log);
    }

    [TestMethod]
    [DataRow(0, false)]
    [DataRow(1, false)]
    [DataRow(2, false)]
    [DataRow(3, false)]
    [DataRow(2, true)]
    [DataRow(3, true)]
    public void APowerCutAtAnyByteOfASaveLeavesTheOldOrTheNew(int earlierSaves, bool afterAnotherCut)
    {
        // Emptying the file is one change, and then each byte.
        int changes = 1 + RecordBytes.Of(1, 1, New).Length;
        for (int made = 0; made <= changes; made++)
        {
            SaveEarlier(earlierSaves);
            if (afterAnotherCut)
            {
                CutAfter(10, () => Save(Oldest));
            }

            CutAfter(made, () => Save(New));

            CollectionAssert.AreEqual(made == changes ? New : earlierSaves == 0 ? null : Old, Load(), $"after {made} changes");
        }
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(3)]
    public void APowerCutInAnEraseNeverBringsBackAnOlderRecord(int earlierSaves)
    {
        for (int made = 0; made <= 2; made++)
        {
            SaveEarlier(earlierSaves);
            CutAfter(made, () => Use(record => record.Erase()));

            CollectionAssert.AreEqual(made == 2 ? null : Old, Load(), $"after {made} changes");
        }

        Assert.IsEmpty(_log);
    }

    [TestMethod]
    public void AnyWrongBitIsSeenAndTheOtherCopyStandsIn()
    {
        _drive.Write("test.a", RecordBytes.Of(1, 1, Old));
        for (int bit = 0; bit < 8 * RecordBytes.Of(1, 2, New).Length; bit++)
        {
            byte[] bytes = RecordBytes.Of(1, 2, New);
            bytes[bit / 8] ^= (byte)(1 << (bit % 8));
            _drive.Write("test.b", bytes);
            _log.Clear();

            CollectionAssert.AreEqual(Old, Load(), $"bit {bit}");
            Assert.Contains("may be older", _log.Single());
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(15)]
    [DataRow(100)]
    [DataRow(200_000)]
    public void OneSaveMendsTwoDamagedCopies(int length)
    {
        _drive.Write("test.a", new byte[length]);
        _drive.Write("test.b", new byte[length]);
        Assert.IsNull(Load());
        Assert.Contains("is damaged", _log.Single());

        Assert.IsTrue(Save(New));

        CollectionAssert.AreEqual(New, Load());
        Assert.HasCount(1, _log);
    }

    [TestMethod]
    public void ALaterVersionIsNamedAndLeftAsItIs()
    {
        _drive.Write("test.a", RecordBytes.Of(1, 1, Old));
        _drive.Write("test.b", RecordBytes.Of(2, 2, New));

        Assert.IsNull(Load());
        Assert.Contains("version 2", _log.Single());
        CollectionAssert.AreEqual(RecordBytes.Of(2, 2, New), _drive.Read("test.b"));
    }

    [TestMethod]
    public void TheSequenceNumberMayWrap()
    {
        _drive.Write("test.a", RecordBytes.Of(1, int.MaxValue, Old));
        Assert.IsTrue(Save(New));

        CollectionAssert.AreEqual(New, Load());
    }

    [TestMethod]
    [DataRow(5, "does not read back")]
    [DataRow(500, "CLR_E_FILE_IO")]
    public void AFullDriveFailsTheSaveWhetherOrNotTheLibrarySaysSo(int words, string reason)
    {
        SaveEarlier(2);
        _drive.RoomBytes = 20;

        Assert.IsFalse(Save(new int[words]));
        Assert.Contains(reason, _log.Single());
        CollectionAssert.AreEqual(Old, Load());
        Assert.HasCount(1, _log, "The failed save left damage.");
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(2)]
    public void ASaveThatIsCutShortAsLittlefsCutsItLeavesNoDamage(int earlierSaves)
    {
        SaveEarlier(earlierSaves);
        CutAfter(1, () => Save(New));
        _log.Clear();

        CollectionAssert.AreEqual(earlierSaves == 0 ? null : Old, Load());
        Assert.IsEmpty(_log);
    }

    [TestMethod]
    public void LackOfMemoryAtAnyPointOfASaveIsNamedAndLeavesNoDamage()
    {
        int failures = 0;
        for (bool isSaved = false; !isSaved; failures++)
        {
            var drive = new ShortOfMemory();
            _drive = drive;
            Assert.IsTrue(Save(Oldest) && Save(Old));
            drive.UsesLeft = failures;
            isSaved = Save(New);
            drive.UsesLeft = -1;

            CollectionAssert.AreEqual(isSaved ? New : Old, Load(), $"at use {failures}");
            Assert.AreEqual(isSaved ? "" : "The saved test was not changed: there is not enough memory.", string.Concat(_log));
            _log.Clear();
        }

        Assert.IsGreaterThan(6, failures);
    }

    [TestMethod]
    public void AMissingDriveIsNamed()
    {
        _faults = Faults.DriveMissing;

        Assert.IsNull(Load());
        Assert.IsFalse(Save(New));
        Assert.HasCount(2, _log.Where(line => line.Contains("missing", StringComparison.Ordinal)));
    }

    private void SaveEarlier(int saves)
    {
        _drive = new Drive();
        for (int left = saves; left > 0; left--)
        {
            Assert.IsTrue(Save(left == 1 ? Old : Oldest));
        }
    }

    private void CutAfter(int changes, Action work)
    {
        _drive.ChangesBeforePowerCut = changes;
        work();
        _drive.ChangesBeforePowerCut = long.MaxValue;
    }

    private int[]? Load() => Use(record => record.Load()?.Words);

    private bool Save(int[] words) => Use(record => record.Save(1, words));

    private T Use<T>(Func<StoredRecord, T> work)
    {
        var printed = new List<string>();
        var chip = new Chip(BoardModel.Ideal, new Unwired()) { Drive = _drive, Faults = _faults, Log = printed.Add };
        T result = default!;
        chip.Run(() => result = work(new StoredRecord("test", 1, (_, fault) => _log.Add(fault), Trouble.StateLost)));

        Assert.IsEmpty(printed, "Each fault goes to the caller alone.");
        Assert.AreEqual((0, 0), (chip.OpenFiles, chip.FinalizersDue));
        return result;
    }

    private sealed class ShortOfMemory : Drive
    {
        public int UsesLeft { get; set; } = -1;

        public override byte[]? Read(string name) => UsesLeft-- == 0 ? throw new InsufficientMemoryException() : base.Read(name);
    }

    private sealed class Unwired : Bench
    {
        public override double InputVolts(long nanoseconds) => 0;
    }
}
