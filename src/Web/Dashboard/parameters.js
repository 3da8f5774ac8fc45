// The table of the parameters in force. It goes by the shape of their JSON, so it serves every model family.

/** @import { Detail, FitSummary } from "./types.js" */
import * as format from "./format.js";
import { factRow } from "./parts.js";

// An array with more values than this is only counted.
const mostValuesListed = 24;
const deepestNesting = 4;

/** @param {Detail} detail */
export function parameterRows({ parameters, adoptedAt }) {
  if (parameters === undefined) {
    return [factRow("None yet", "")];
  }

  const values = Object.entries(parameters.parameters);
  return [
    ...values.flatMap(([name, value]) => valueRows(name, value)),
    factRow("Version", parameters.pinned ? `${parameters.version}, pinned` : parameters.version),
    factRow("In force since", adoptedAt === undefined ? "" : `${format.time(adoptedAt)} UTC`),
    ...fitRows(parameters.fit),
  ];
}

/**
 * A parameter has one row, unless it is itself a model, as in a blend. Then each of that model's parameters has one.
 * @param {string} name
 * @param {unknown} value
 */
function valueRows(name, value) {
  const isModel = value instanceof Object && "model" in value;
  if (!isModel) {
    return [factRow(name, valueText(value))];
  }

  const parts = Object.entries(value).filter(([part]) => part !== "model");
  return parts.map(([part, inner]) => factRow(`${name} ${part}`, valueText(inner)));
}

/** @param {FitSummary | undefined} fit */
function fitRows(fit) {
  if (fit === undefined) {
    return [factRow("Fitted on", "not known")];
  }

  return [
    factRow("Fitted on", format.returns(fit.observations)),
    factRow("From", format.time(fit.from)),
    factRow("Through", format.time(fit.through)),
    ...fit.warnings.map((warning) => factRow("Note", warning)),
  ];
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function valueText(value) {
  if (typeof value === "number") {
    return format.significant(value);
  }

  if (typeof value === "string") {
    return value;
  }

  if (Array.isArray(value)) {
    return arrayText(value);
  }

  const members = Object.entries(value ?? {});
  return members.map(([name, member]) => memberText(name, member)).join(", ");
}

/** @param {unknown[]} array */
function arrayText(array) {
  const count = array.flat(deepestNesting).length;
  if (count > mostValuesListed) {
    return `${format.count(count)} values`;
  }

  const isMatrix = Array.isArray(array[0]);
  return array.map(valueText).join(isMatrix ? "; " : ", ");
}

/**
 * A plain member of an object is shown with its value, and a collection only with its size.
 * @param {string} name
 * @param {object | number | string} member
 */
function memberText(name, member) {
  return typeof member === "object" ? `${Object.keys(member).length} ${name}` : `${name} ${valueText(member)}`;
}
