namespace RegimeMonitor.Models.Fitting;

/// <summary>Gives the log-likelihood at a point, and writes its gradient into the second array.</summary>
internal delegate double LogLikelihoodFunction(double[] point, double[] gradient);
