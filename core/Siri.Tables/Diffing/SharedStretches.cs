using System.IO.Hashing;
using Siri.Store.Scratch;
using Siri.Tables.Layout;

namespace Siri.Tables.Diffing;

/// <summary>Consecutive rows that the other version has too, named by a token; or one row, named by its id.</summary>
internal readonly record struct Stretch(long Token, int RowCount, byte[]? Id = null);

/// <summary>
/// Divides one of two versions into stretches, as long as can be found without comparing rows one by one: whole segments, then
/// pieces of the rest, then runs between the rows that changed. A stretch is shared if it occurs just once in each version.
/// </summary>
internal sealed class SharedStretches(Table table)
{
    // A row that is repeated elsewhere has the id of whichever copy comes first, so a few equal ids do not prove a common place.
    private const int ShortestRun = 6;

    // The ids of the rows that are in no shared segment or piece. A part that is not shared says which of them it has.
    private readonly Segment open = new([]);
    private readonly List<bool> isAlone = [];
    private List<(long Token, int RowCount, int? First)> parts = [];
    private HashSet<long> sharedSegments = [], sharedPieces = [];

    /// <summary>The first step, which needs nothing but the two layouts.</summary>
    public static void FindPieces(SharedStretches first, SharedStretches second)
    {
        first.sharedSegments = second.sharedSegments = OnceInEach(first.SegmentTokens(), second.SegmentTokens());
        first.sharedPieces = second.sharedPieces = OnceInEach(first.PieceTokens(), second.PieceTokens());
    }

    /// <summary>The second step, which gives both versions whole and in order. No run has a row whose id stands alone.</summary>
    public static (IEnumerable<Stretch> First, IEnumerable<Stretch> Second) FindRuns(SharedStretches first, SharedStretches second,
        Func<ReadOnlySpan<byte>, bool> standsAlone)
    {
        (List<long> mine, List<long> theirs) = Workers.Both(() => first.Open(standsAlone), () => second.Open(standsAlone));
        HashSet<long> starts = [.. mine, .. theirs];
        (mine, theirs) = Workers.Both(() => first.CutRuns(starts), () => second.CutRuns(starts));
        HashSet<long> sharedRuns = OnceInEach(mine, theirs);
        return (first.InOrder(sharedRuns), second.InOrder(sharedRuns));
    }

    private static HashSet<long> OnceInEach(IEnumerable<long> first, IEnumerable<long> second)
    {
        (long[] mine, long[] theirs) = (Once(first), Once(second));
        var shared = new HashSet<long>(Math.Min(mine.Length, theirs.Length));
        shared.UnionWith(mine.Where(token => Array.BinarySearch(theirs, token) >= 0));
        return shared;
    }

    private static long[] Once(IEnumerable<long> tokens)
    {
        long[] all = [.. tokens];
        Array.Sort(all);
        return [.. all.Where((token, i) => (i == 0 || all[i - 1] != token) && (i == all.Length - 1 || all[i + 1] != token))];
    }

    private static long TokenOf(ReadOnlySpan<byte> ids, long seed) => (long)XxHash3.HashToUInt64(ids, seed);

    private static long TokenOf(SegmentInfo segment) => (long)segment.Id.Prefix;

    private IEnumerable<long> SegmentTokens() => table.Segments.Select(TokenOf);

    // Segments are read here and again in Open, which costs no more than holding them all.
    private IEnumerable<long> PieceTokens() => table.Segments
        .Where(info => !sharedSegments.Contains(TokenOf(info)))
        .SelectMany(info => PiecesOf(Segment.Load(table.Bench.Objects, info)).Select(piece => piece.Token));

    // An id that is a key alone says nothing of its cells, so there the text must be the same too.
    private IEnumerable<(int First, int Count, long Token)> PiecesOf(Segment segment)
    {
        int first = 0;
        foreach (Piece piece in segment.Pieces)
        {
            long seed = table.Schema.HasKey ? (long)piece.TextHash : 1;
            yield return (first, piece.RowCount, TokenOf(segment.Ids(first, piece.RowCount), seed));
            first += piece.RowCount;
        }
    }

    /// <returns>The rows at which a run must start. The other version is cut there too, so that an insertion parts both alike.</returns>
    private List<long> Open(Func<ReadOnlySpan<byte>, bool> standsAlone)
    {
        var starts = new List<long>();
        foreach (SegmentInfo info in table.Segments)
        {
            if (sharedSegments.Contains(TokenOf(info)))
            {
                parts.Add((TokenOf(info), info.RowCount, null));
                continue;
            }
            Segment segment = Segment.Load(table.Bench.Objects, info);
            foreach ((int first, int count, long token) in PiecesOf(segment))
            {
                bool isShared = sharedPieces.Contains(token);
                parts.Add((token, count, isShared ? null : open.Count));
                for (int row = first; row < first + count && !isShared; row++)
                {
                    if (row == first || isAlone[^1])
                        starts.Add(TokenOf(segment.Id(row), 0));
                    open.AddId(segment.Id(row));
                    isAlone.Add(standsAlone(segment.Id(row)));
                }
            }
        }
        return starts;
    }

    /// <returns>The runs that are long enough to be shared.</returns>
    private List<long> CutRuns(HashSet<long> starts)
    {
        var runs = new List<(long Token, int RowCount, int? First)>(2 * parts.Count);
        foreach ((long token, int count, int? first) in parts)
        {
            if (first is not int start)
            {
                runs.Add((token, count, null));
                continue;
            }
            for (int end = start + count, row = start + 1; start < end; row++)
            {
                if (row < end && !isAlone[row - 1] && !isAlone[row] && !starts.Contains(TokenOf(open.Id(row), 0)))
                    continue;
                runs.Add((TokenOf(open.Ids(start, row - start), 2), row - start, start));
                start = row;
            }
        }
        parts = runs;
        return [.. runs.Where(run => run is { First: not null, RowCount: >= ShortestRun }).Select(run => run.Token)];
    }

    private IEnumerable<Stretch> InOrder(HashSet<long> sharedRuns)
    {
        foreach ((long token, int count, int? first) in parts)
        {
            if (first is not int start || sharedRuns.Contains(token))
            {
                yield return new Stretch(token, count);
                continue;
            }
            for (int row = start; row < start + count; row++)
                yield return new Stretch(0, 1, open.Id(row).ToArray());
        }
    }
}
