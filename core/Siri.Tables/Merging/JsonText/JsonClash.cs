namespace Siri.Tables.Merging.JsonText;

/// <summary>A value that the two sides changed in ways that cannot both stand.</summary>
/// <param name="Path">Member names, and array positions as digits: from 0, in our version, else in the base's.</param>
/// <param name="Place">Unique among the clashes of one merge, and the same however the others are answered.</param>
/// <param name="Values">The text of each version's value, or null where it has none.</param>
internal sealed record JsonClash(IReadOnlyList<string> Path, string Place, Three<byte[]?> Values);
