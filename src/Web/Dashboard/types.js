// The shapes that the API sends. docs/schemas explains their members.

/**
 * @typedef {object} State
 * @property {string} symbol
 * @property {number} epoch
 * @property {number} sequence
 * @property {string} time
 * @property {number} return
 * @property {boolean} [suspect]
 * @property {boolean} [healed]
 * @property {number} [netReturn]
 * @property {string} [reason]
 * @property {number} [high]
 * @property {number[]} [probabilities]
 * @property {number[][]} [transition]
 * @property {Risk} [previous]
 * @property {boolean} [varBreach]
 * @property {boolean} [cteBreach]
 * @property {boolean} [upperVarBreach]
 * @property {boolean} [upperCteBreach]
 * @property {Forecast} [next]
 */

/**
 * The state that would be published if the open bar closed now.
 * @typedef {State & {closesAt: string}} Preview
 */

/**
 * @typedef {object} Risk
 * @property {number} valueAtRisk
 * @property {number} cte
 * @property {number} [level]
 * @property {Risk} [upper]
 * @property {Risk[]} [levels]
 */

/** @typedef {Risk & {high: number, volatility: number, level: number, horizons?: Horizon[]}} Forecast */

/** @typedef {Risk & {steps: number, high: number}} Horizon */

/**
 * @typedef {object} Calibration
 * @property {number} level
 * @property {number} forecasts
 * @property {number} varBreaches
 * @property {number} cteBreaches
 * @property {string} zone
 */

/**
 * One return of a symbol's history.
 * @typedef {object} Point
 * @property {number} sequence
 * @property {string} time
 * @property {number} return
 * @property {number} [high]
 * @property {number[]} [probabilities]
 * @property {number} [latent]
 * @property {number} [threshold]
 * @property {number} [valueAtRisk]
 * @property {number} [cte]
 * @property {number} [lowToHigh]
 * @property {number} [highToLow]
 * @property {boolean} [suspect]
 * @property {boolean} [healed]
 * @property {number} [netReturn]
 * @property {boolean} [hindsight]
 */

/**
 * @typedef {object} Fit
 * @property {string} version
 * @property {boolean} [pinned]
 * @property {Record<string, unknown>} parameters
 * @property {FitSummary} [fit]
 */

/**
 * @typedef {object} FitSummary
 * @property {number} observations
 * @property {string} from
 * @property {string} through
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} severity
 * @property {string} symbol
 * @property {string} time
 * @property {string} message
 * @property {string[]} [withdraws]
 */

/**
 * What a symbol's page shows, apart from its history and its alerts.
 * @typedef {object} Detail
 * @property {State} [state] It is absent while the symbol's first bar is open.
 * @property {Preview} [preview]
 * @property {boolean} stale
 * @property {Fit} [parameters]
 * @property {string} [adoptedAt]
 * @property {Calibration} [calibration]
 */

/**
 * One symbol of the overview.
 * @typedef {object} Row
 * @property {string} symbol
 * @property {State} [state] It is absent while the symbol's first bar is open.
 * @property {Preview} [preview]
 * @property {boolean} stale
 * @property {number[]} sparkline
 */

/**
 * @typedef {object} Overview
 * @property {number} symbols
 * @property {number} volatile
 * @property {number} warming
 * @property {number} stale
 * @property {number} matches
 * @property {Row[]} rows
 * @property {Alert[]} alerts
 */

export {};
