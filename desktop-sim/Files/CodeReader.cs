using System.Text;

namespace NanoUpsampler.Files;

/// <summary>Reads unsigned codes from a stream of text, with white space between them.</summary>
/// <param name="text">The stream.</param>
/// <param name="bits">The codes' width.</param>
/// <param name="beforeWaiting">Called before each read that may block, so that a filter can flush what it owes.</param>
public sealed class CodeReader(TextReader text, int bits, Action beforeWaiting)
{
    private const int LongestWord = 40;

    private readonly StringBuilder _word = new();
    private readonly char[] _block = new char[1 << 14];
    private int _count;
    private int _next;
    private long _line = 1;

    /// <returns>The next code, or null at the end.</returns>
    /// <exception cref="InputException">The next word is not a code of this width.</exception>
    public int? Read()
    {
        _word.Clear();
        long line = _line;
        for (int next; _word.Length < LongestWord && (next = NextCharacter()) >= 0;)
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
            : throw new InputException(
                $"Line {line}: '{_word}' is not a {bits}-bit code. Give whole numbers from 0 to {(1 << bits) - 1}, one a line.");
    }

    private int NextCharacter()
    {
        if (_next == _count)
        {
            beforeWaiting();
            (_count, _next) = (text.Read(_block), 0);
        }

        return _next < _count ? _block[_next++] : -1;
    }
}
