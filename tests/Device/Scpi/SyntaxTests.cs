using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>SCPI as clients send it. Each line is tried whole, and a byte at a time.</summary>
    [TestClass]
    public class SyntaxTests
    {
        [TestMethod]
        [DataRow("FACT 8;FACT?")]
        [DataRow("factor 8;FaCtOr?")]
        [DataRow(":FACT 8;:fact?")]
        [DataRow("  FACT \t 8 ; FACT? ")]
        [DataRow("FACT 8\r\nFACT?\r")]
        [DataRow("FACT 8\rFACT?")]
        [DataRow("\n\nFACT 8;;FACT?;")]
        public void AHeaderMayBeLongOrShortInAnyCase(string line) => AssertReply("8", line);

        [TestMethod]
        [DataRow("2;3", "STAT:LATE?;CLIP?")]
        [DataRow("2;3", "status:late?;:STATus:CLIPped?")]
        [DataRow("2;1;3", "STAT:LATE?;*OPC?;CLIP?")]
        [DataRow("2;1", "STAT:LATE?;FACT?")]
        [DataRow("0;0", "SYST:ERR:COUN?;COUN?")]
        [DataRow("2\n3", "STAT:LATE?\nSTAT:CLIP?")]
        [DataRow("1,-2,3;1", "ECHO? 1, -2 ,3;*OPC?")]
        public void CommandsShareALineAndABranch(string reply, string line) => AssertReply(reply, line);

        [TestMethod]
        [DataRow("100", "1.0E2")]
        [DataRow("100", "+1e+2")]
        [DataRow("100", "10000E-2")]
        [DataRow("100", "100.")]
        [DataRow("100", "1 e 2")]
        [DataRow("100", "1000.  E  -1 ")]
        [DataRow("100", "1E +2")]
        [DataRow("-2147483648", "-2147483648")]
        [DataRow("175", "#HaF")]
        [DataRow("100", "#q144")]
        [DataRow("100", "#B01100100")]
        [DataRow("100", "000000000000000000000100.000000000000000000000")]
        [DataRow("100", "100000000000000000000000000E-24")]
        [DataRow("0", "-0")]
        [DataRow("0", "0E99999999999")]
        [DataRow("2147483647", "2147483647")]
        [DataRow("-2147483647", "-2.147483647e9")]
        public void AWholeNumberMayBeWrittenInAnyWay(string reply, string number) => AssertReply(reply, "ECHO? " + number);

        [TestMethod]
        [DataRow("0.5", ".5")]
        [DataRow("-0.05", "-5e-2")]
        [DataRow("0.000001", "0.0000005")]
        [DataRow("0", "4E-7")]
        [DataRow("0", "1E-99999999999")]
        [DataRow("1.234568", "1.23456789012345678901234567890")]
        [DataRow("2000.000001", "2000.000001")]
        public void AFractionIsKeptToTheNearestMillionth(string reply, string number) => AssertReply(reply, $"GAIN {number};GAIN?");

        [TestMethod]
        [DataRow("1", "min-norm")]
        [DataRow("1", "MIN-NORM")]
        [DataRow("1", "\"min-norm\"")]
        [DataRow("1", "'Min-Norm'")]
        [DataRow("0", "min-nor")]
        [DataRow("0", "min-normmin-normmin-norm")]
        public void AWordMayBeQuoted(string isKnown, string word) => AssertReply(isKnown, $"KERN {word};KERN?");

        private static void AssertReply(string reply, string line)
        {
            foreach (Desk desk in new[] { new Desk(), new Desk(bytesPerRead: 1) })
            {
                Assert.AreEqual(reply, desk.Ask(line));
                Assert.AreEqual("", desk.TakeErrors());
            }
        }
    }
}
