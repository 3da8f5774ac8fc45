using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;

namespace RegimeMonitor.Web.Board;

// The API's OpenAPI document publishes this type's documentation comment.

/// <summary>A copy of a <see cref="Calibration"/>'s figures.</summary>
internal sealed record CalibrationDetail(double Level, int Forecasts, int VarBreaches, int CteBreaches, string Zone)
{
    /// <summary>Returns null until a live forecast has been judged.</summary>
    public static CalibrationDetail? Of(Calibration calibration)
    {
        if (calibration.Forecasts == 0)
        {
            return null;
        }

        return new CalibrationDetail(
            calibration.Level,
            calibration.Forecasts,
            calibration.VarBreaches,
            calibration.CteBreaches,
            Abilities.Text(calibration.Zone)
        );
    }
}
