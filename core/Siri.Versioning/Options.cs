using Siri.Tables.Merging;

namespace Siri.Versioning;

/// <summary>What a commit records, and how.</summary>
public sealed record CommitOptions
{
    /// <summary>The files or folders to record; null for every tracked file.</summary>
    public IReadOnlyList<string>? Paths { get; init; }

    /// <summary>Whether to replace the last commit.</summary>
    public bool Amend { get; init; }

    /// <summary>Whether to commit even if nothing has changed.</summary>
    public bool AllowEmpty { get; init; }

    /// <summary>Whether to record a table that no longer parses, as text. Later versions keep its key and settings.</summary>
    public bool NoVerify { get; init; }

    /// <summary>Who and when; null for the configured author, now.</summary>
    public Signature? Author { get; init; }
}

/// <summary>What to do when the current branch has nothing that the other lacks.</summary>
public enum FastForward
{
    /// <summary>Move the branch, with no merge commit.</summary>
    IfPossible = 0,

    /// <summary>Make a merge commit all the same.</summary>
    Never = 1,

    /// <summary>Move the branch, and refuse any other merge.</summary>
    Only = 2,
}

/// <summary>How to merge.</summary>
public sealed record MergeOptions
{
    /// <summary>Whether a merge commit is made when none is needed.</summary>
    public FastForward FastForward { get; init; }

    /// <summary>
    /// The answer to every conflict, <see cref="Resolution.Ours"/> or <see cref="Resolution.Theirs"/>; null leaves them open.
    /// </summary>
    public Resolution? Favour { get; init; }

    /// <summary>The message of the merge commit.</summary>
    public string? Message { get; init; }
}
