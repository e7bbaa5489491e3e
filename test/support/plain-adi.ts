/** The plain twin of src-core/numerics/adi-step.as: one modified Craig-Sneyd step on `values[row][column]`. */
import { Stencil } from '../../src-core/numerics/stencil.ts';

const THETA = 1 / 3;
const transposed = (table) => table[0].map((_, i) => table.map((row) => row[i]));
const combined = (f, ...tables) =>
  tables[0].map((row, j) => row.map((_, i) => f(...tables.map((t) => t[j][i]), j)));

const alongRows = (stencil, table) =>
  table.map((row) => {
    const out = new Float64Array(row.length);
    stencil.apply(Float64Array.from(row), out);
    return [...out];
  });

function solveRows(stencil, weight, table) {
  const factors = new Stencil(stencil.size);
  factors.factor(stencil, weight);
  return table.map((row) => {
    const line = Float64Array.from(row);
    factors.solve(line);
    return [...line];
  });
}

const downColumns = (work, table) => transposed(work(transposed(table)));

export function plainStep(equation, values, length, fixedColumn) {
  const terms = (table) => {
    const across = downColumns((own) => alongRows(equation.slopeAcross, own), table);
    const gain = (value, slopeAlong, slopeAcross, row) => {
      const { weight, value: a = 0, along = 0, across: c = 0, second, cap = 1 } = equation.gain(row);
      const [x, y] = [a * value + along * slopeAlong + c * slopeAcross, second * slopeAcross];
      const k = Math.min(x / Math.hypot(x, y), cap);
      return weight * (equation.signed ? Math.sign(x) : 1) * (k * x + Math.sqrt(1 - k * k) * Math.abs(y));
    };
    return {
      implicit: combined(
        (a, b) => a + b,
        alongRows(equation.along, table),
        downColumns((own) => alongRows(equation.across, own), table),
      ),
      explicit: combined(
        (mixed, source, row) => equation.mixed(row) * mixed + source,
        alongRows(equation.slopeAlong, across),
        combined(gain, table, alongRows(equation.slopeAlong, table), across),
      ),
    };
  };
  const solve = (table) => {
    const down = downColumns((own) => solveRows(equation.across, THETA * length, own), table);
    if (fixedColumn !== undefined) for (const row of down) row[fixedColumn] = 0;
    return combined(
      (value, change) => value + change,
      values,
      solveRows(equation.along, THETA * length, down),
    );
  };
  const first = terms(values);
  const second = terms(solve(combined((a, b) => length * (a + b), first.implicit, first.explicit)));
  const corrected = (a, b, c, d) => length * ((0.5 + THETA) * a + (0.5 - THETA) * c + (b + d) / 2);
  return solve(combined(corrected, first.implicit, first.explicit, second.implicit, second.explicit));
}
