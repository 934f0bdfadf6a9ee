using nanoFramework.TestFramework;

namespace NanoUpsampler.DeviceTests
{
    /// <summary>Every order of readings, ties included. A median has no more than half of them on either side.</summary>
    [TestClass]
    public class MedianTests
    {
        [TestMethod]
        [DataRow(3)]
        [DataRow(5)]
        public void ItIsTheMiddleReading(int count)
        {
            int[] levels = { 0, 1, 2047, 4094, 4095 };
            int[] x = new int[count];
            int orders = count == 3 ? 5 * 5 * 5 : 5 * 5 * 5 * 5 * 5;
            for (int order = 0; order < orders; order++)
            {
                for (int index = 0, digits = order; index < count; index++, digits /= levels.Length)
                {
                    x[index] = levels[digits % levels.Length];
                }

                int median = count == 3 ? Median.Of(x[0], x[1], x[2]) : Median.Of(x[0], x[1], x[2], x[3], x[4]);

                int below = 0, above = 0;
                foreach (int reading in x)
                {
                    below += reading < median ? 1 : 0;
                    above += reading > median ? 1 : 0;
                }

                Assert.IsTrue(below <= count / 2 && above <= count / 2, $"order {order}");
            }
        }
    }
}
