using System.Text;

namespace NanoUpsampler.Files;

/// <summary>Reads unsigned codes from a stream of text, with white space between them.</summary>
public sealed class CodeReader(TextReader text, int bits)
{
    private const int LongestWord = 40;

    private readonly StringBuilder _word = new();
    private long _line = 1;

    /// <returns>The next code, or null at the end.</returns>
    /// <exception cref="InputException">The next word is not a code of this width.</exception>
    public int? Read()
    {
        _word.Clear();
        long line = _line;
        for (int next; _word.Length < LongestWord && (next = text.Read()) >= 0;)
        {
            _line += next == '\n' ? 1 : 0;
            if (!char.IsWhiteSpace((char)next) && next != '\uFEFF')
            {
                _word.Append(char.IsControl((char)next) ? '?' : (char)next);
            }
            else if (_word.Length > 0)
            {
                break;
            }
            else
            {
                line = _line;
            }
        }

        return _word.Length == 0 ? null
            : _word.Length < LongestWord && uint.TryParse(_word.ToString(), out uint code) && code < 1 << bits ? (int)code
            : throw new InputException($"Line {line}: '{_word}' is not a {bits}-bit code. Give whole numbers from 0 to {(1 << bits) - 1}, one a line.");
    }
}
