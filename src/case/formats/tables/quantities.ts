// The words by which files name each quantity. Every pattern is tried on one whole word in lower case.

import type { Dimension } from '../../units.js';

export interface Quantity {
  dimension: Dimension;
  names: RegExp;
  /** Words that may stand beside the name and change nothing. */
  qualifiers?: RegExp;
  /** Words that make it another quantity. */
  others?: RegExp;
}

function anyOf(words: string): RegExp {
  return new RegExp(`^(${words.trim().split(/\s+/).join('|')})$`, 'u');
}

/** Words that change no quantity. */
export const FILLERS = anyOf(
  `of the in en at per unit units value values data measured filtered smoothed raw exp`,
);

const DERIVED =
  'd δ ∂ delta change difference diff rate derivative gradient log log10 ln inverse sqrt squared';
const STATISTICS = 'error err uncertainty std stdev sigma σ';
const OF_INFLOW = 'static inlet inflow gas flow stream';

export const TIME: Quantity = {
  dimension: 'time',
  names: anyOf('t time times zeit temps tiempo tempo'),
  qualifiers: anyOf('elapsed relative rel since from after start trigger run test x axis'),
  others: anyOf(`${DERIVED} ${STATISTICS} dt step increment interval delay duration`),
};

export const ANGLE: Quantity = {
  dimension: 'angle',
  names: anyOf('crank crankangle angle cad? theta θ kurbelwinkel'),
  qualifiers: anyOf('atdc atdcf engine'),
  others: anyOf(`${DERIVED} btdc abdc bbdc`),
};

/** A pressure that is counted from the atmosphere's, and one that is counted from the pressure before a wave. */
export const GAUGE = anyOf('g ü gauge gage (über|ueber|relativ)druck');
export const OVERPRESSURE = anyOf(
  'over overpress(ure)?s?\\d* pso surpression überdruck ueberdruck excess rise',
);
export const ABSOLUTE = anyOf('a abs absolute? absolutdruck');

export const PRESSURE: Quantity = {
  dimension: 'pressure',
  names: anyOf('p ps press? pressure (absolut|über|ueber|relativ)?druck pression presión pressione'),
  qualifiers: anyOf(`${OF_INFLOW} a abs absolute? g ü gauge gage s`),
};

export const MEASURED_PRESSURE: Quantity = {
  dimension: 'pressure',
  names: anyOf(
    'p\\d* ps pso pcyl (over)?press?(ure)?s?\\d* (absolut|über|ueber|relativ|zylinder)?druck (sur)?pression presión pressione',
  ),
  others: anyOf(`rate derivative gradient log log10 ln ratio coefficient impulse ${STATISTICS}`),
};

export const TEMPERATURE: Quantity = {
  dimension: 'temperature',
  names: anyOf('t temp temperature temperatur'),
  qualifiers: anyOf(`${OF_INFLOW} abs absolute`),
};

export const DENSITY: Quantity = {
  dimension: 'density',
  names: anyOf('rho ρ density dichte'),
  qualifiers: anyOf(`${OF_INFLOW} mass`),
};

export const ALONG_X = anyOf('x ux vx axial');
export const ALONG_Y = anyOf('y uy vy r radial');

export const VELOCITY: Quantity = {
  dimension: 'speed',
  names: anyOf('[uv][xy]? vel velocity speed geschwindigkeit'),
  qualifiers: anyOf(`${OF_INFLOW} x y r axial radial component`),
};

export const MACH: Quantity = {
  dimension: 'number',
  names: anyOf('m ma mach'),
  qualifiers: anyOf(`${OF_INFLOW} number no`),
};

export const POWER: Quantity = {
  dimension: 'power',
  names: anyOf('power rate hrr rohr leistung'),
  qualifiers: anyOf('heat release q'),
};

export const ENERGY: Quantity = {
  dimension: 'energy',
  names: anyOf('energy heat q energie wärme'),
  qualifiers: anyOf('cumulative cum total integrated released? so far'),
};

export const VOLUME: Quantity = {
  dimension: 'volume',
  names: anyOf('v[c1-9]? vol volumes? volumen volumi vcyl veff'),
  qualifiers: anyOf(
    'chamber cylinder cyl reactor gas total effective eff instantaneous normali[sz]ed norm relative rel trace history',
  ),
  others: anyOf(
    `${DERIVED} ${STATISTICS} v[dhs] swept displaced displacement stroke hubvolumen hubraum cylindrée clearance dead crevice flow fraction`,
  ),
};

const OF_OUTLINE =
  'coord coords coordinates? position pos location station distance wall contour surface nozzle';

export const X: Quantity = {
  dimension: 'length',
  names: anyOf('x[sxcw\\d]? xcoords? xpos axial abscissa'),
  qualifiers: anyOf(`${OF_OUTLINE} axis length l`),
  others: anyOf(`${DERIVED} ${STATISTICS}`),
};

/** What a table of a wall may hold in place of its radius. */
export const NO_RADIUS = anyOf(
  'd 2[ry] ø ⌀ ∅ φ id od dia diam diam[eè]t(er|re)s? diametro .*durchmesser area areas ratio theta θ angle width thickness',
);

export const Y: Quantity = {
  dimension: 'length',
  names: anyOf(
    '[yr][sw\\d]? yy rr yc ycoords? ypos (innen|au(ss|ß)en)?radius radii radial rayon h height höhe ordinate',
  ),
  qualifiers: anyOf(`${OF_OUTLINE} axis inner outer upper lower half`),
  others: anyOf(`${DERIVED} ${STATISTICS} ${NO_RADIUS.source} curvature`),
};

export const Z: Quantity = { ...X, names: anyOf('zs? zcoords? zpos') };

/** The count of a row, and a remark on it. Neither holds anything to read. */
export const COUNTER = anyOf(
  'i j k n no nr num number index idx row point pt step sample samples sequence unnamed',
);
export const REMARK = anyOf('remarks? notes? comments? label');

/** What programs write over a column when nobody has named it. */
export const PLACEHOLDER = anyOf('x y (col|column|var|field|series)\\d* untitled points \\d+');

export const QUANTITIES = [
  ...[TIME, ANGLE, MEASURED_PRESSURE, TEMPERATURE, DENSITY, VELOCITY, MACH],
  ...[POWER, ENERGY, VOLUME, X, Y, Z],
];

/** Units that files use and a case does not know. They must not pass for part of a name. */
export const FOREIGN_UNITS: Partial<Record<Dimension, RegExp>> = {
  time: anyOf('h hrs? hours? stunden heures days? ps picoseconds? fs samples? counts? index ticks? frames?'),
  pressure: anyOf(
    'm?v (milli)?volts? voltage ma adc counts? inhg [a-z]*h2o kgf ksi psf [kmg]bar (da|[mun])pa',
  ),
  temperature: anyOf('deg degrees? ev'),
  speed: anyOf('knots? kn kts?'),
  length: anyOf('mils? thou dm nm px pixels? percent %'),
  power: anyOf('hp btu k?cal'),
  energy: anyOf('btu k?cal k?wh'),
};
