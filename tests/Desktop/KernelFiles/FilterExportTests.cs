using System.Text;
using NanoUpsampler.Analysis;

namespace NanoUpsampler.Tests.KernelFiles;

/// <summary>Files as filter designers write them. Each holds the filter -1, 3, 3, -1 at some scale.</summary>
[TestClass]
public sealed class FilterExportTests : IDisposable
{
    private const string Fcf = "% Filter Length : 4\n% Coefficient Format: ";
    private const string OctaveScalar = "# name: L\n# type: scalar\n2\n\n\n";
    private const string OctaveRow = "# name: h\n# type: matrix\n# rows: 1\n# columns: 4\n -0.5 1.5 1.5 -0.5\n\n\n";

    private static readonly string[] Exports =
    [
        "#include \"types.h\"\nconst int BL = 4;\nconst real64_T B[4] = {\n -0.5,1.5,\n1.5,-0.5\n};",
        "/* 0 Hz - 400 Hz\n gain = 1 */\n#define N 4\nstatic double taps[N] = {\n -0.5,\n 1.5,\n 1.5,\n -0.5\n};\n"
            + "void put(F* f) {\n  f->history[f->at++] = 0;\n  f->at = f->at % N;\n}",
        "const int NL = 4;\nconst float NUM[4] = {-1, 3, 3, -1};\nconst int DL = 1;\nconst float DEN[1] = {1};\nfloat state[4] = {0, 0};",
        "const int16_t h[] PROGMEM = { 0xE000, 0x6000, 0x6000, (int16_t)0xE000 };",
        "long h[4]={-100L,300L,300L,-100L};",
        "import numpy as np\nrate = 8000\nh = np.array([\n-0.5,\n1.5, 1.5, -0.5,\n], dtype=np.float32)\nprint(h)",
        "Fs = 8000; % rate\nNum = [-0.5 1.5 ...\n  1.5 -0.5]';\nDen = [1 0 0];",
        Fcf + "Decimal\n\nNumerator:\n-0.5\n1.5\n1.5\n-0.5\n",
        Fcf + "Hexadecimal\nNumerator:\nbfe0000000000000\n3ff8000000000000\n3ff8000000000000\nbfe0000000000000\n",
        Fcf + "Hexadecimal\n% Arithmetic : single\nNumerator:\nbf000000\n3fc00000\n3fc00000\nbf000000\n",
        Fcf + "Hexadecimal\n% Numerator : s16,14 -> [-2 2)\nNumerator:\ne000\n6000\n6000\ne000\n",
        Fcf + "Binary\n% Numerator : s4,2 -> [-2 2)\nNumerator:\n1110\n0110\n0110\n1110\n",
        "; radix = 2; an old line\nRadix = 16; two's complement\nCoefficient_Width = 18;\nCoefData = 3e000,\n06000,\n06000,\n3e000;\n; end",
        "radix=2; coefficient_width=4; coefdata=1111,0011,0011,1111;",
        "radix=10;\ncoefdata=\n-1,3,\n3,-1;",
        "memory_initialization_radix=10;\nmemory_initialization_vector=\n-0.5 1.5 1.5 -0.5;",
        "-0.5 1.5\n1.5 -0.5",
        "# name: mine\n# type: lowpass\n-0.5 1.5 1.5 -0.5",
        "# name: h\n# type: matrix\n# rows: 4\n# columns: 1\n -0.5\n 1.5\n# the middle\n 1.5\n -0.5\n",
        "# name: h\n# type: int16 matrix\n# ndims: 2\n 1 4\n  -1\n  3\n  3\n  -1\n",
    ];

    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void EveryExportGivesTheSameFilter()
    {
        foreach (string text in Exports)
        {
            CollectionAssert.AreEqual(new[] { -0.5, 1.5, 1.5, -0.5 }, Load(text), text);
            Assert.IsEmpty(_warnings, text);
        }
    }

    [TestMethod]
    [DataRow("-0.5,1.0\n1.5,0.0\n1.5,0.0\n-0.5,0.0", "only column 1")]
    [DataRow("1 -0.5\n0 1.5\n0 1.5\n0 -0.5", "only column 2")]
    [DataRow("-0.5,1\n1.5,\n1.5,\n-0.5,", "only column 1")]
    [DataRow("radix=16;\ncoefdata=e0,60,60,e0;", "8-bit")]
    [DataRow("float h[5] = {-1, 3, 3, -1};", "declared with 5")]
    [DataRow(OctaveScalar + OctaveRow, "'h' is used, and not 'L'")]
    [DataRow(OctaveRow + OctaveScalar, "'h' is used, and not 'L'")]
    [DataRow(OctaveRow + "# name: a\n# type: matrix\n# rows: 2\n# columns: 1\n 1\n 0\n", "and not 'a'")]
    public void AGuessIsAWarning(string text, string words)
    {
        CollectionAssert.AreEqual(new[] { -0.5, 1.5, 1.5, -0.5 }, Load(text));
        Assert.Contains(words, _warnings.Single());
    }

    [TestMethod]
    [DataRow("Numerator:\n0.5\n0.5\nDenominator:\n1\n-0.2", "IIR filter: line 4")]
    [DataRow("SOS Matrix:\n1 2 1 1 -0.5 0.2\nScale Values:\n0.1", "IIR")]
    [DataRow("/* Discrete-Time IIR Filter (real) */\nconst float NUM[3] = {1, 2, 1};", "IIR")]
    [DataRow("float b[] = {0.5, 0.5};\nfloat a[] = {1, -0.2};", "IIR")]
    [DataRow("1 2 1 1 -0.5 0.2\n1 2 1 1 -0.7 0.4", "IIR")]
    [DataRow("0.25,1.0\n0.5,-0.4\n0.25,0.2", "IIR")]
    [DataRow("0.25 0.5 0.25\n1 -0.4 0.2", "denominator")]
    [DataRow("0.25 0.1\n0.5 0.7\n0.25 0.2", "side by side")]
    [DataRow("float low[] = {1, 2, 1};\nfloat high[] = {-1, 2, -1};", "2 arrays (low, high)")]
    [DataRow("Numerator:\n0.5\n0.5\nNumerator:\n0.5\n0.5", "2 filters")]
    [DataRow("float h[2][2] = {{0.5, 0.5}, {1, 0}};", "several rows")]
    [DataRow("h = [1 2 1]/4;", "code is not run")]
    [DataRow("h = [1 2 1];\nh = h / 4;", "code is not run")]
    [DataRow("int h[] = {0xFFFF, 0x0003};", "which words are negative")]
    [DataRow("int n = 3;\nfloat h[] = {\n0.5,\nONE,\n0.5};", "line 4, 'ONE'")]
    [DataRow(Fcf + "Decimal\nNumerator:\n0.5\n1\n", "cut short")]
    [DataRow("% Coefficient Format: Hexadecimal\nNumerator:\n2000\n4000", "Export it in decimal")]
    [DataRow("radix=16;\ncoefficient_width=8;\ncoefdata=20,140,20;", "'140' does not fit")]
    [DataRow("radix=2;\ncoefdata=01,12;", "radix 2")]
    [DataRow("radix=32;\ncoefdata=1,2;", "radix of 32")]
    [DataRow("float h[] = {-0.5, 1.01, -0.5};", "band-pass")]
    [DataRow("coefdata=10,20,10;", "no radix")]
    [DataRow(OctaveRow + "# name: a\n# type: matrix\n# rows: 1\n# columns: 2\n 1 -0.2\n", "2 arrays ('h', 'a')")]
    [DataRow(OctaveScalar + OctaveScalar, "None of its variables")]
    [DataRow("# name: h\n# type: double_range\n# base, limit, increment\n1 3 1\n", "as a double_range")]
    [DataRow(" 2.0e+00\n 5.0e-01 1.0e+00 5.0e-01\n", "a line of its own")]
    [DataRow(" 5.0e-01 1.0e+00 5.0e-01\n 2.0e+00\n", "a line of its own")]
    public void WhatIsNotOneFirFilterIsRefusedWithItsCause(string text, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<RefusedException>(() => Load(text)).Message);

    [TestMethod]
    public void AMangledExportIsReadOrRefused()
    {
        string[] pieces = [",", ";", " ", "\n", "=", "[", "]", "{", "}", "0x", "f", "9", "-", "%", "/*", ":", "e99", "Numerator:"];
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out int asked) ? asked : 1000;
        for (int seed = 0; seed < rounds; seed++)
        {
            var random = new Random(seed);
            var text = new StringBuilder(Exports[random.Next(Exports.Length)]);
            for (int edits = random.Next(1, 6); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1);
                text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, pieces[random.Next(pieces.Length)], random.Next(3));
            }

            try
            {
                Coefficient[] read = CoefficientList.Parse(FilterExport.ListIn(text.ToString(), _ => { }), _ => { });
                Assert.IsTrue(read.Length > 0 && read.All(coefficient => double.IsFinite(coefficient.Value)), $"Seed {seed}");
            }
            catch (RefusedException refusal)
            {
                Assert.IsFalse(refusal.Message.Any(char.IsControl), $"Seed {seed}");
            }
        }
    }

    private double[] Load(string text) => new KernelRequest(_folder.Write("fir.txt", text), 2, Normalize: true).Load(_warnings.Add).Exact;
}
