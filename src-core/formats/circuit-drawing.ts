/** A circuit as an SVG drawing: a wire for each qubit, folded into bands like lines of text. */
import { type Circuit, type Gate, gatesOf } from '../data/circuit.ts';
import { element, escapeXml, svgDocument } from './svg-marks.ts';

const [COLUMN, ROW, MARGIN, BAND_GAP] = [42, 36, 36, 20];
const BOX = { width: 36, height: 28 };
const COLUMNS_PER_BAND = 23;
/** More could not be read, and would make the window slow. */
const MOST_GATES = 1500;
const ACCENT = '#3f7fd4';
const SYMBOLS = { h: 'H', rx: 'Rx', ry: 'Ry', rz: 'Rz', cx: '', measure: 'M', reset: '|0⟩' };

export interface CircuitColours {
  readonly ink: string;
  readonly paper: string;
}

const text = (x: number, y: number, size: number, fill: string, words: string, anchor = 'middle') =>
  element('text', { x, y, 'font-size': size, fill, 'text-anchor': anchor }, escapeXml(words));

/** Each gate goes into the first column in which every wire that it crosses is free. */
function columnsOf(gates: readonly Gate[], qubits: number): number[] {
  const free = Array.from({ length: qubits }, () => 0);
  return gates.map((gate) => {
    const [top, bottom] = [Math.min(...gate.qubits), Math.max(...gate.qubits) + 1];
    const column = Math.max(...free.slice(top, bottom));
    free.fill(column + 1, top, bottom);
    return column;
  });
}

function drawGate(
  { name, angle }: Gate,
  x: number,
  [y, targetY]: readonly number[],
  { ink, paper }: CircuitColours,
): string {
  if (name === 'cx') {
    const cross = `M${x} ${y}V${targetY}m0 -8v16m-8 -8h16`;
    return (
      element('circle', { cx: x, cy: targetY, r: 8, fill: paper, stroke: ACCENT, 'stroke-width': 1.4 }) +
      element('path', { d: cross, stroke: ACCENT, 'stroke-width': 1.4 }) +
      element('circle', { cx: x, cy: y, r: 3.5, fill: ACCENT })
    );
  }
  const outline = { stroke: ink, 'stroke-opacity': 0.6, ...(name === 'measure' && { 'stroke-width': 2 }) };
  const box = element('rect', {
    x: x - BOX.width / 2,
    y: y - BOX.height / 2,
    ...BOX,
    rx: 3,
    fill: paper,
    ...outline,
  });
  if (angle === undefined) return box + text(x, y + 4, 12, ink, SYMBOLS[name]);
  return (
    box +
    text(x, y - 2, 11, ink, SYMBOLS[name]) +
    text(x, y + 10, 9.5, ink, angle.toFixed(2).replace('-', '−'))
  );
}

/** Angles are in radians. Of a long circuit only the beginning is drawn, and the drawing says so. */
export function drawCircuit(
  circuit: Circuit,
  colours: CircuitColours = { ink: '#1c2128', paper: '#ffffff' },
): string {
  const { qubits } = circuit;
  const all = gatesOf(circuit).filter((gate) => gate.qubits.every((qubit) => qubit < qubits));
  const gates = all.slice(0, MOST_GATES);
  const columns = columnsOf(gates, qubits);
  const count = 1 + Math.max(0, ...columns);
  const [bands, bandHeight] = [Math.ceil(count / COLUMNS_PER_BAND), qubits * ROW + BAND_GAP];
  const yOf = (band: number, qubit: number) => band * bandHeight + (qubit + 0.5) * ROW + 4;
  const wires = Array.from({ length: bands * qubits }, (_, at) => {
    const [band, qubit] = [Math.floor(at / qubits), at % qubits];
    const [y, length] = [
      yOf(band, qubit),
      COLUMN * Math.min(COLUMNS_PER_BAND, count - band * COLUMNS_PER_BAND),
    ];
    const wire = element('path', {
      d: `M${MARGIN - 4} ${y}h${length + 8}`,
      stroke: colours.ink,
      'stroke-opacity': 0.45,
    });
    return wire + text(MARGIN - 9, y + 4, 11, colours.ink, `q${qubit}`, 'end');
  });
  const marks = gates.map((gate, index) => {
    const band = Math.floor(columns[index] / COLUMNS_PER_BAND);
    const x = MARGIN + COLUMN * ((columns[index] % COLUMNS_PER_BAND) + 0.5);
    return drawGate(
      gate,
      x,
      gate.qubits.map((qubit) => yOf(band, qubit)),
      colours,
    );
  });
  const rest = all.length - gates.length;
  const note =
    rest > 0
      ? text(
          MARGIN,
          bands * bandHeight + 2,
          12,
          colours.ink,
          `… and ${rest} more, which the OpenQASM file holds`,
          'start',
        )
      : '';
  const [width, height] = [
    MARGIN + COLUMN * Math.min(count, COLUMNS_PER_BAND) + 8,
    bands * bandHeight + (rest > 0 ? 10 : 8 - BAND_GAP),
  ];
  const sheet = element('rect', { width, height, fill: colours.paper });
  return svgDocument(width, height, sheet + wires.join('') + marks.join('') + note, {
    'font-family': 'Helvetica, Arial, sans-serif',
  });
}
