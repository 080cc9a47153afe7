using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>One side's levels in order of <see cref="Rank"/>: a path-compressed radix tree with bitmap nodes.</summary>
/// <remarks>
/// It never rebalances, has fewer nodes than levels, and is at most 13 nodes deep whatever the prices; 1,000 adjacent
/// prices are two or three deep. A branch is a node's slot, or a level's slot negated.
/// </remarks>
internal sealed class PriceLadder
{
    private Pool<Level> levels = new();
    private Pool<LadderNode> nodes = new();
    private ulong bestRank = Rank.Worst;
    private int root;

    // The level that the best one displaced, until the ladder next changes. A new best price is often soon withdrawn.
    private int displaced;

    public int Best { get; private set; }

    public ref Level this[int level]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref levels[level];
    }

    public int BestWithin(ulong limit) => bestRank <= limit ? Best : Slot.None;

    public bool IsWithin(int level, ulong limit) => level != Slot.None && levels[level].Rank <= limit;

    public int Find(ulong rank)
    {
        int branch = Descend(rank, out _);
        return IsLevelAt(branch, rank) ? -branch : Slot.None;
    }

    public int FindOrAdd(ulong rank)
    {
        int branch = Descend(rank, out int parent);
        if (IsLevelAt(branch, rank))
            return -branch;

        if (branch != Slot.None)
            parent = Fork(parent, branch, rank);
        levels.Rent(out int level) = new Level { Rank = rank, Parent = parent };
        Link(parent, rank, -level);
        displaced = Slot.None;
        if (rank <= bestRank)
            (displaced, Best, bestRank) = (Best, level, rank);
        return level;
    }

    /// <summary>The next worse level, if there is one.</summary>
    public int After(int level)
    {
        ulong rank = levels[level].Rank;
        for (int above = levels[level].Parent; above != Slot.None;)
        {
            ref var node = ref nodes[above];
            above = node.Parent;
            int branch = node.BranchAfter(rank);
            while (branch > 0)
                branch = nodes[branch].FirstBranch;
            if (branch != Slot.None)
                return -branch;
        }

        return Slot.None;
    }

    /// <summary>The slots of the orders on every level, in order of priority.</summary>
    public IEnumerable<int> Slots(Pool<OrderEntry> orders)
    {
        for (int level = Best; level != Slot.None; level = After(level))
        {
            for (int slot = levels[level].First; slot != Slot.None; slot = orders[slot].Behind)
                yield return slot;
        }
    }

    public void Remove(int level)
    {
        if (level == Best)
        {
            Best = displaced != Slot.None ? displaced : After(level);
            bestRank = Best == Slot.None ? Rank.Worst : levels[Best].Rank;
        }

        displaced = Slot.None;
        ref var gone = ref levels[level];
        if (gone.Parent == Slot.None)
            root = Slot.None;
        else
            Prune(gone.Parent, gone.Rank);
        levels.Return(level, ref gone);
    }

    /// <summary>Follows a rank to a level, to a node that it does not belong under, or to a missing branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Descend(ulong rank, out int parent)
    {
        parent = Slot.None;
        int branch = root;
        while (branch > 0)
        {
            ref var node = ref nodes[branch];
            if (!node.Covers(rank))
                break;
            parent = branch;
            if (!node.Has(rank))
                return Slot.None;
            branch = node.Branch(rank);
        }

        return branch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLevelAt(int branch, ulong rank) => branch < 0 && levels[-branch].Rank == rank;

    /// <summary>Puts a new node above a branch, at the digit where a rank parts from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Fork(int parent, int branch, ulong rank)
    {
        ulong other = branch < 0 ? levels[-branch].Rank : nodes[branch].Prefix;
        ref var node = ref nodes.Rent(out int fork);
        node.Separate(rank, other);
        node.Set(other, branch);
        node.Parent = parent;
        ParentOf(branch) = fork;
        Link(parent, rank, fork);
        return fork;
    }

    /// <summary>Cuts a rank from a node. If one branch is left, it takes the node's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prune(int fork, ulong rank)
    {
        ref var node = ref nodes[fork];
        node.Clear(rank);
        if (!node.HasOneBranch)
            return;
        int branch = node.FirstBranch;
        ParentOf(branch) = node.Parent;
        Link(node.Parent, rank, branch);
        nodes.Return(fork, ref node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int parent, ulong rank, int branch)
    {
        if (parent == Slot.None)
            root = branch;
        else
            nodes[parent].Set(rank, branch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int ParentOf(int branch) => ref branch < 0 ? ref levels[-branch].Parent : ref nodes[branch].Parent;
}
