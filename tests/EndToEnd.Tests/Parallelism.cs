// Each test runs several processes, and spends much of its time waiting for group time-outs.
[assembly: Xunit.v3.Parallelization(MaxThreads = 2)]
