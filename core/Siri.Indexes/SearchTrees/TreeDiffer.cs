using Siri.Store;

namespace Siri.Indexes.SearchTrees;

/// <summary>Compares two search trees, stepping over each pair of subtrees that have the same hash.</summary>
internal static class TreeDiffer
{
    public static IEnumerable<Difference> Diff(IObjectStore store, Hash beforeRoot, Hash afterRoot)
    {
        if (beforeRoot == afterRoot)
            yield break;
        TreePath before = new(store, Node.Read(store, beforeRoot)), after = new(store, Node.Read(store, afterRoot));
        while (Next(store, before, after) is Difference difference)
            yield return difference;
    }

    private static Difference? Next(IObjectStore store, TreePath before, TreePath after)
    {
        while (!before.AtEnd || !after.AtEnd)
        {
            int beforeLevel = before.AtEnd ? -1 : before.Node.Level, afterLevel = after.AtEnd ? -1 : after.Node.Level;
            int order = beforeLevel < 0 ? 1 : afterLevel < 0 ? -1 : before.Key.SequenceCompareTo(after.Key);
            if (order == 0 && beforeLevel == afterLevel && before.Node.HasSameValue(before.Index, after.Node, after.Index))
            {
                int count = before.Node.CountSame(before.Index, after.Node, after.Index);
                before.Skip(count);
                after.Skip(count);
            }
            else if (beforeLevel > 0 || afterLevel > 0)
            {
                // The larger subtree is opened first: the smaller may be one of its children.
                if (beforeLevel >= afterLevel)
                    before.Enter();
                if (afterLevel >= beforeLevel)
                    after.Enter();
            }
            else
            {
                byte[] key = (order <= 0 ? before : after).Key.ToArray();
                return new Difference(key, order <= 0 ? Take(store, before) : null, order >= 0 ? Take(store, after) : null);
            }
        }
        return null;
    }

    private static byte[] Take(IObjectStore store, TreePath path)
    {
        byte[] value = path.Node.Value(path.Index, store).ToArray();
        path.Skip();
        return value;
    }
}
