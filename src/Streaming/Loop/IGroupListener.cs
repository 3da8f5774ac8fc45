namespace RegimeMonitor.Streaming.Loop;

/// <summary>Hears what happens to a member of a consumer group, from <see cref="IGroupMembership.Poll"/>.</summary>
internal interface IGroupListener
{
    void OnAssigned(List<int> partitions);

    /// <param name="partitions">The partitions that the member must stop reading.</param>
    /// <param name="isOrderly">
    /// True if the group waits for this call, so that the member can still checkpoint and commit. False if the
    /// partitions may already have another owner.
    /// </param>
    void OnRemoved(List<int> partitions, bool isOrderly);

    /// <summary>A connection has failed, so the member may lose its partitions without hearing of it.</summary>
    void OnTrouble();
}
