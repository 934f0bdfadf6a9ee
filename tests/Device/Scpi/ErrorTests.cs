using nanoFramework.TestFramework;
using NanoUpsampler.Firmware;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>A refused command queues the standard's error and changes nothing, and the next command works.</summary>
    [TestClass]
    public class ErrorTests
    {
        [TestMethod]
        [DataRow("-102", "FACT,8")]
        [DataRow("-102", "FACT 8 9")]
        [DataRow("-102", "FACT 8 .0")]
        [DataRow("-102", "FACT 8E0 0")]
        [DataRow("-102", "FACT #8")]
        [DataRow("-102", "FACT #")]
        [DataRow("-102", "FACT #Q18")]
        [DataRow("-104", "FACT eight")]
        [DataRow("-108", "FACT 8,9")]
        [DataRow("-108", "FACT? 8")]
        [DataRow("-109", "FACT")]
        [DataRow("-109", "ECHO? 8,")]
        [DataRow("-113", "FACTO 8")]
        [DataRow("-113", "FACTORFACTORFACTOR 8")]
        [DataRow("-113", "CLIP?")]
        [DataRow("-113", "STAT:LATE")]
        [DataRow("-113", "A:B:C:D:E:F:G:H:I:J:K:FACT 8")]
        [DataRow("-113", "NOPE 'a;FACT 8;b'")]
        [DataRow("-120", "FACT -")]
        [DataRow("-120", "FACT 8E")]
        [DataRow("-120", "FACT 8 E")]
        [DataRow("-120", "FACT 8E+ 0")]
        [DataRow("-120", "FACT .")]
        [DataRow("-120", "FACT #H")]
        [DataRow("-138", "FACT #H8G")]
        [DataRow("-138", "FACT 8 Hz")]
        [DataRow("-221", "REF")]
        [DataRow("-222", "FACT 0")]
        [DataRow("-222", "FACT 65")]
        [DataRow("-222", "FACT 4294967304")]
        [DataRow("-222", "FACT 18446744073709551624")]
        [DataRow("-222", "FACT #H10000000000000008")]
        [DataRow("-222", "FACT 8E4294967296")]
        [DataRow("-222", "ECHO? 2147483648")]
        [DataRow("-224", "FACT 8.5")]
        [DataRow("-224", "KERN \"a;FACT 8;b\"")]
        public void AFaultyCommandIsSkipped(string error, string command)
        {
            var desk = new Desk();

            Assert.AreEqual("1", desk.Ask(command + ";FACT?"));
            Assert.AreEqual(error, desk.TakeErrors());
        }

        [TestMethod]
        public void AnOpenQuoteEndsWithItsLine()
        {
            var desk = new Desk();

            Assert.AreEqual("1", desk.Ask("KERN \"a;FACT 8\nFACT?"));
            Assert.AreEqual("1", desk.Ask("KERN 'min-norm\nFACT?"));
            Assert.AreEqual("-151 -151", desk.TakeErrors());
        }

        [TestMethod]
        public void ErrorsComeOldestFirstWithTheirTextAndReason() => Assert.AreEqual(
            "-113,\"Undefined header\";-221,\"Settings conflict;It cannot be done.\";0,\"No error\"",
            new Desk().Ask("NOPE;REF;SYST:ERR?;ERR?;ERR?"));

        [TestMethod]
        public void AFullQueueEndsInAnOverflowAndThenWorksAgain()
        {
            var desk = new Desk();
            desk.Ask(Repeat("NOPE\n", 3));
            desk.TakeErrors();

            desk.Ask(Repeat("FACT 0\n", 3 * ErrorQueue.Capacity));

            Assert.AreEqual(Repeat("-222 ", ErrorQueue.Capacity - 1) + "-350", desk.TakeErrors());
            desk.Ask("NOPE");
            Assert.AreEqual("-113", desk.TakeErrors());
        }

        [TestMethod]
        public void ParametersHaveALimit()
        {
            var desk = new Desk();
            string most = Repeat("7,", Arguments.Capacity - 1) + "7";

            Assert.AreEqual(most, desk.Ask("ECHO? " + most));
            Assert.AreEqual("", desk.Ask("ECHO? 7," + most));
            Assert.AreEqual("-223", desk.TakeErrors());
        }

        [TestMethod]
        [DataRow(InputLine.LongestLine, "8", "")]
        [DataRow(InputLine.LongestLine + 1, "1", "-363")]
        [DataRow(5000, "1", "-363")]
        public void NoPartOfALineThatIsTooLongIsObeyed(int length, string factor, string errors)
        {
            var desk = new Desk(bytesPerRead: 50);

            desk.Ask("FACT 9;" + new string(' ', length - 13) + "FACT 8");

            Assert.AreEqual(factor, desk.Ask("FACT?"));
            Assert.AreEqual(errors, desk.TakeErrors());
        }

        [TestMethod]
        public void NoPartOfALineWithNoiseInItIsObeyed()
        {
            var desk = new Desk();
            byte[] line = Ascii.Of("FACT 9;_;FACT 8\n");
            foreach (byte noise in new byte[] { 0, 1, 11, 27, 127, 128, 255 })
            {
                line[7] = noise;
                desk.Send(line);

                Assert.AreEqual("1", desk.Ask("FACT?"));
                Assert.AreEqual("-101", desk.TakeErrors());
            }
        }

        [TestMethod]
        [DataRow("")]
        [DataRow("FACT ECHO?:;,.*'\"-+E0189 \n")]
        public void TheCommandAfterRandomBytesWorks(string alphabet)
        {
            var desk = new Desk(bytesPerRead: 7);
            byte[] noise = new byte[200];
            int seed = 1;
            for (int round = 0; round < 50; round++)
            {
                for (int index = 0; index < noise.Length; index++)
                {
                    seed = (seed * 1103515245) + 12345;
                    int random = (seed >> 16) & 255;
                    noise[index] = (byte)(alphabet.Length == 0 ? random : alphabet[random % alphabet.Length]);
                }

                desk.Send(noise);
                desk.Ask("");

                Assert.AreEqual(round.ToString(), desk.Ask($"ECHO? {round}"));
            }
        }

        // Known words are numbered from 1, and the number after the last stands for every unknown one.
        [TestMethod]
        public void AWordPastTheLimitIsRefusedAndNeverMatchesATypo()
        {
            var words = new Vocabulary();
            for (int number = 1; number < Vocabulary.Unknown; number++)
            {
                Assert.AreEqual(number, words.Learn($"W{number}x"));
            }

            Assert.IsTrue(IsRefused(() => words.Learn("LAST")));
        }

        [TestMethod]
        public void SoIsACommandPastTheLimit()
        {
            var commands = new CommandSet();
            for (int number = 0; number < CommandSet.Capacity; number++)
            {
                commands.Add($"C{number}", _ => Next.Done);
            }

            Assert.IsTrue(IsRefused(() => commands.Add("LAST", _ => Next.Done)));
        }

        [TestMethod]
        [DataRow("FACTor")]
        [DataRow("FACTual")]
        [DataRow("THIRTEENCHARS")]
        [DataRow("A.B")]
        [DataRow("A:B:C:D:E:F:G:H:I")]
        public void SoIsAHeaderThatCouldNotBeToldFromAnother(string header) =>
            Assert.IsTrue(IsRefused(() => new Desk().Commands.Add(header, _ => Next.Done)));

        private static bool IsRefused(System.Action work)
        {
            try
            {
                work();
                return false;
            }
            catch (System.ArgumentException)
            {
                return true;
            }
        }

        private static string Repeat(string text, int times) => times == 0 ? "" : text + Repeat(text, times - 1);
    }
}
