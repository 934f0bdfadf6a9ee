using System.Text;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.KernelFiles;

[TestClass]
public sealed class FirListTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("-0.25 1 1.25")]
    [DataRow("-0.25,1,1.25")]
    [DataRow("-.25\r\n+1.\r\n125e-2\r\n\r\n")]
    [DataRow("-0.25\r1\r1.25")]
    [DataRow("\u22120.25;\t1;\u00A01.25;;")]
    [DataRow("# 3 taps, 0,5\n-0.25 // first\n/* 7\n8 */ 1 % MATLAB's\n1.25")]
    [DataRow("h = [-0.25, 1, 1.25];")]
    [DataRow("array([-2.5e-01,  1.0e+00,\n  1.25e+00])")]
    [DataRow("#include <x.h>\nconst float h[3] = {\n-0.25f, 1.0f, 1.25f,\n};")]
    [DataRow("{-0.25, 1, 1.25}")]
    [DataRow("\"-0.25\",\"1\",\"1.25\"")]
    public void EverySpellingGivesTheSameCoefficients(string text)
    {
        foreach (Encoding encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(_folder.PathOf("fir.txt"), text, encoding);

            CollectionAssert.AreEqual(new[] { -0.25, 1, 1.25 }, new KernelRequest(_folder.PathOf("fir.txt"), 2).Load(_warnings.Add).Exact);
        }

        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    [DataRow("0,5\n1\n0,5")]
    [DataRow("0,5;1,0;0,5")]
    [DataRow("0,5, 1, 0,5")]
    [DataRow("5,0e-1 1 5,0e-1")]
    public void PlainDecimalCommasAreReadAndTheUserIsTold(string text)
    {
        CollectionAssert.AreEqual(new[] { 0.5, 1, 0.5 }, Load(text, 2).Exact);
        Assert.Contains("decimal commas", _warnings.Single());
    }

    [TestMethod]
    [DataRow("1,5\n2,5", "decimal comma")]
    [DataRow("0.5\n1\n0,5", "line 3")]
    [DataRow("0,05,0,9,0,05", "'05'")]
    [DataRow("0.5\n1\nO.5", "line 3, 'O.5'")]
    [DataRow("0.5 NaN 0.5", "'NaN'")]
    [DataRow("0.5 1e999", "'1e999'")]
    [DataRow("0.5 ... 0.5", "'...'")]
    [DataRow("[1 2 1]/4", "'/4'")]
    [DataRow("50% 100% 50%", "'50%'")]
    [DataRow("L = 2\n0.5 1 0.5", "'L'")]
    [DataRow("0.5,,0.5", "empty place")]
    [DataRow(",1,0.5", "empty place")]
    [DataRow("0.5\n#DIV/0!\n0.5", "Line 2 has a spreadsheet's error")]
    [DataRow("(0.25) 1 1.25", "negative")]
    [DataRow("0,0.5\n1,1.0\n2,0.5", "first column")]
    [DataRow("# nothing", "no coefficients")]
    [DataRow("0 0 0", "all zero")]
    [DataRow("16384 32767 16384", "--normalize")]
    [DataRow("1e30 -1e30", "overflow")]
    [DataRow("RIFF\0\0", "binary")]
    public void WhatCouldBeMisreadIsRefused(string text, string reason) =>
        Tool.Run("table", _folder.Write("fir.txt", text), "--factor", "2").Refused(reason);

    [TestMethod]
    public void CoefficientsAreUsedAsGivenUnlessNormalized()
    {
        CollectionAssert.AreEqual(new[] { 1 << 24, 2 << 24, 1 << 24 }, Load("1,2,1", 2).Table.Impulse());
        Assert.Contains("--normalize", _warnings.Single());
        CollectionAssert.AreEqual(new[] { 0.5, 1, 0.5 }, Load("1,2,1", 2, normalize: true).Exact);
        Assert.HasCount(1, _warnings);
        Assert.ThrowsExactly<RefusedException>(() => Load("1 -1", 2, normalize: true));
    }

    [TestMethod]
    [DataRow("F3")]
    [DataRow("F4")]
    [DataRow("F7")]
    [DataRow("G4")]
    [DataRow("E3")]
    [DataRow("R")]
    public void PhasesThatSumToOneAsPrintedPassDcAndStaySymmetric(string format)
    {
        foreach (int factor in new[] { 3, 6, 7, 64 })
        {
            double[] formula = Kernel.BuiltIn("lagrange6", factor).Exact;

            Kernel kernel = Load(string.Join('\n', formula.Select(value => value.ToString(format, null))), factor);

            int[] impulse = kernel.Table.Impulse();
            Assert.IsTrue(kernel.Table.PassesDc && impulse.SequenceEqual(impulse.Reverse()), $"factor {factor}");
            var errors = impulse.Zip(kernel.Exact, (weight, exact) => Math.Abs((weight / (double)KernelTable.One) - exact));
            Assert.IsLessThan(1.5e-6, errors.Max());
        }

        Assert.AreEqual(format is not ("F7" or "R"), _warnings.Count > 0, "A change that could show in the output is told, and no other.");
    }

    [TestMethod]
    [DataRow("0.5 1 0.6", 0.6)]
    [DataRow("0.5000 1.0000 0.5010", 0.501)]
    public void PhasesThatMissByMoreThanTheirDigitsAreLeftAlone(string text, double last)
    {
        Kernel kernel = Load(text, 2);

        Assert.IsFalse(kernel.Table.PassesDc);
        CollectionAssert.AreEqual(new[] { 0.5, 1, last }, kernel.Exact);
    }

    [TestMethod]
    public void AFoldedHoldSumsNeighbours()
    {
        Kernel kernel = Load("0.25 0.5 0.25", 2, foldHold: true);

        CollectionAssert.AreEqual(new[] { 0.25, 0.75, 0.75, 0.25 }, kernel.Exact);
        CollectionAssert.AreEqual(new[] { 1 << 22, 3 << 22, 3 << 22, 1 << 22 }, kernel.Table.Impulse());
        Assert.IsEmpty(_warnings);
    }

    private Kernel Load(string text, int factor, bool foldHold = false, bool normalize = false) =>
        new KernelRequest(_folder.Write("fir.txt", text), factor, FoldHold: foldHold, Normalize: normalize).Load(_warnings.Add);
}
