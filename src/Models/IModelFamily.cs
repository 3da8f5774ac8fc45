namespace RegimeMonitor.Models;

/// <summary>What a family provides so that every command and stage can use it.</summary>
internal interface IModelFamily : IEstimator
{
    /// <summary>Reads what <see cref="RegimeModel.ToJson"/> writes for a model of this family.</summary>
    /// <exception cref="ModelException">A parameter is missing, unknown or out of range.</exception>
    RegimeModel Parse(ParameterValue parameters);
}
