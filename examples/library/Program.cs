// Commits, branches and merges a table through Siri.Versioning. Run it with: dotnet run --project examples/library
using Siri.Tables;
using Siri.Tables.Merging;
using Siri.Versioning;

DirectoryInfo folder = Directory.CreateTempSubdirectory("dset-example-");
string orders = Path.Combine(folder.FullName, "orders.csv");
string? price;
using (var repo = Repository.Init(folder.FullName))
{
    File.WriteAllText(orders, "order_id,qty,price\nA-1,2,1.50\nA-2,1,9.00\n");
    repo.Track("orders.csv", new TableOptions { Key = ["order_id"] });
    Commit first = repo.Commit("Load March orders");

    repo.Branches.Add("cleanup");
    File.WriteAllText(orders, "order_id,qty,price\nA-1,3,1.60\nA-2,1,9.00\n");
    repo.Commit("Recount");

    repo.Switch("cleanup");
    File.WriteAllText(orders, "order_id,qty,price\nA-1,2,1.75\n");
    repo.Commit("Reprice, and drop a cancelled order");

    repo.Switch("main");
    MergeResult result = repo.Merge("cleanup");
    foreach (Conflict conflict in result.Conflicts)
        Console.WriteLine($"{conflict.Key[0]} {conflict.Column}: ours {conflict.Ours}, theirs {conflict.Theirs}");
    if (result.Status == MergeStatus.Conflicts)
        repo.ResolveConflicts(conflict => conflict.Column == "price" ? Resolution.Theirs : Resolution.Ours);

    foreach (Commit commit in repo.Log())
        Console.WriteLine(commit.Message);
    foreach (RowDifference row in repo.Diff("orders", first.Id.ToString(), "HEAD"))
        Console.WriteLine($"{row.Key[0]}: {string.Join(", ", row.Old?.ToArray() ?? [])} → {string.Join(", ", row.New?.ToArray() ?? [])}");
    price = repo.GetRow("orders", ["A-1"])?["price"];
}
bool isRight = price == "1.75" && File.ReadAllText(orders) == "order_id,qty,price\nA-1,3,1.75\n";
folder.Delete(recursive: true);
return isRight ? 0 : 1;
