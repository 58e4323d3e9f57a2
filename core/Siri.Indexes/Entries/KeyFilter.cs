using System.IO.Hashing;
using System.Numerics;

namespace Siri.Indexes.Entries;

/// <summary>
/// Says quickly that a key is not among some keys, and wrongly lets about one in thirty through. It is small enough to stay in the
/// processor's cache, which a dictionary that is asked about every row of a table is not.
/// </summary>
internal sealed class KeyFilter
{
    private const int BitsPerKey = 32;

    private readonly ulong[] words;

    public KeyFilter(params IReadOnlyCollection<byte[]>[] keys)
    {
        words = new ulong[BitOperations.RoundUpToPowerOf2(1 + (uint)(keys.Sum(some => (long)some.Count) * BitsPerKey / 64))];
        foreach (byte[] key in keys.SelectMany(some => some))
            WordOf(key, out ulong bit) |= bit;
    }

    public bool MayContain(ReadOnlySpan<byte> key) => (WordOf(key, out ulong bit) & bit) != 0;

    private ref ulong WordOf(ReadOnlySpan<byte> key, out ulong bit)
    {
        ulong hash = XxHash3.HashToUInt64(key);
        bit = 1UL << (int)(hash >> 58);
        return ref words[(int)hash & (words.Length - 1)];
    }
}
