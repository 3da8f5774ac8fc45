// The shapes that the API sends. docs/schemas explains their members.

/**
 * @typedef {object} State
 * @property {string} symbol
 * @property {number} epoch
 * @property {number} sequence
 * @property {string} time
 * @property {number} return
 * @property {string} [reason]
 * @property {number} [high]
 * @property {number[]} [probabilities]
 * @property {number[][]} [transition]
 * @property {Risk & {high: number, volatility: number, level: number, horizons?: (Risk & {steps: number, high: number})[]}} [next]
 */

/** @typedef {{valueAtRisk: number, cte: number, level?: number, upper?: Risk, levels?: Risk[]}} Risk */
/** @typedef {{level: number, forecasts: number, varBreaches: number, cteBreaches: number, zone: string}} Calibration */

/**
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
 * @property {boolean} [hindsight]
 */

/**
 * @typedef {object} Fit
 * @property {string} version
 * @property {boolean} [pinned]
 * @property {Record<string, unknown>} parameters
 * @property {{observations: number, from: string, through: string, warnings: string[]}} [fit]
 */

/** @typedef {{id: string, severity: string, symbol: string, time: string, message: string}} Alert */
/** @typedef {{state: State, stale: boolean, parameters?: Fit, adoptedAt?: string, calibration?: Calibration}} Detail */
/** @typedef {{state: State, stale: boolean, sparkline: number[]}} Row */
/** @typedef {{symbols: number, volatile: number, warming: number, stale: number, matches: number, rows: Row[], alerts: Alert[]}} Overview */

export {};
