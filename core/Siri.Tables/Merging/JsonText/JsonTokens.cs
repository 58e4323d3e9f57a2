namespace Siri.Tables.Merging.JsonText;

/// <summary>Walks well-formed text a token at a time, showing the trivia before each.</summary>
internal ref struct JsonTokens(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> text = text;

    public ReadOnlySpan<byte> Gap { get; private set; }

    public ReadOnlySpan<byte> Token { get; private set; }

    /// <summary>The first byte of the token before.</summary>
    public char Previous { get; private set; }

    public int End { get; private set; }

    public readonly char Current => (char)JsonScanner.At(Token, 0);

    public readonly bool FollowsOpening => Previous is '{' or '[';

    public readonly bool IsClosing => Current is '}' or ']';

    public bool MoveNext()
    {
        int start = JsonScanner.SkipTrivia(text, End);
        if (start == text.Length)
            return false;
        Previous = Current;
        Gap = text[End..start];
        End = "{}[],:"u8.Contains(text[start]) ? start + 1 : JsonScanner.ScalarEnd(text, start);
        Token = text[start..End];
        return true;
    }
}
