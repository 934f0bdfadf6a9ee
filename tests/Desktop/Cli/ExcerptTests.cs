using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.Cli;

[TestClass]
public sealed class ExcerptTests
{
    [TestMethod]
    public void OfALongStreamItKeepsTheOneSpikeAndLittleElse()
    {
        const int Inputs = 200_000;
        const int Spike = 123_456;
        var excerpt = new Excerpt(Inputs, factor: 2);
        for (int input = 0; input < Inputs; input++)
        {
            excerpt.Add(input == Spike ? 4000 : 2048, [input, input + 0.5], [0, 0]);
        }

        Excerpt.Block block = excerpt.Loudest;
        int at = (int)(Spike - block.FirstInput);
        Assert.AreEqual((4000.0, Spike + 0.5), (block.Inputs[at], block.Outputs[(2 * at) + 1]));
        Assert.Contains((Spike, 4000), excerpt.Outline);
        Assert.IsLessThan(Inputs / 10, block.Inputs.Count + excerpt.Outline.Count);
    }
}
