// Colours and contours. Its twin is demo/view/cpu-painter.ts.

struct Style {
  cells: vec2i,
  // The value at the foot of the colour scale, and one over its span.
  low: f32,
  scale: f32,
  // Zero draws no contours.
  levels: f32,
  // What the mirror half multiplies a value by.
  mirrorSign: f32,
  // The first row's place in `positions`.
  firstRow: u32,
  @align(16) colours: array<vec4f, 256>,
}

@group(0) @binding(0) var<uniform> style: Style;
@group(0) @binding(1) var<storage, read> values: array<f32>;
// For each column of pixels and then each row: its place among the cells' centres, or a negative number if it is
// off the mesh; and 1 if it is in the mirror half.
@group(0) @binding(2) var<storage, read> positions: array<vec2f>;

const SOLID = 3e38;

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(4 * f32(corner & 1) - 1, 2 * f32(corner & 2) - 1, 0, 1);
}

@fragment
fn shade(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let row = positions[style.firstRow + u32(pixel.y)];
  let place = vec2f(positions[u32(pixel.x)].x, row.x);
  let low = vec2i(max(place, vec2f(0)));
  let high = min(low + 1, style.cells - 1);
  let part = max(place, vec2f(0)) - vec2f(low);
  let corners = vec4f(
    values[low.x + low.y * style.cells.x],
    values[high.x + low.y * style.cells.x],
    values[low.x + high.y * style.cells.x],
    values[high.x + high.y * style.cells.x],
  );
  // Solid cells have no weight, so the gas's colours run up to a wall.
  let isGas = corners < vec4f(SOLID);
  let weights = select(vec4f(0), vec4f(1 - part.x, part.x, 1 - part.x, part.x) * vec4f(1 - part.y, 1 - part.y, part.y, part.y) + 1e-6, isGas);
  let whole = dot(weights, vec4f(1));
  let base = min(min(corners.x, corners.y), min(corners.z, corners.w));
  let value = base + dot(weights, select(vec4f(0), corners - base, isGas)) / max(whole, 1e-12);
  let share = clamp((select(0, value, whole > 0) * select(1, style.mirrorSign, row.y > 0) - style.low) * style.scale, 0, 1);

  let level = share * style.levels;
  let steepness = fwidth(level);
  // Where contours would crowd into a blot, as in a shock, they fade.
  let line = (1 - smoothstep(0.3, 1.0, abs(fract(level) - 0.5) / max(steepness, 1e-6))) * (1 - smoothstep(0.25, 0.6, steepness));
  let colour = style.colours[u32(share * 255 + 0.5)].rgb * (1 - select(0, 0.35 * line, steepness > 2e-3));
  return select(vec4f(0), vec4f(colour, 1), whole > 0 && all(place >= vec2f(0)));
}
