// Textbook solutions for a perfect gas with gamma = 1.4. They share no code with the solver.

const G = 1.4;

function root(f, low, high) {
  for (let n = 0; n < 70; n++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

/** The Riemann problem: the star state, and the density on the ray x / t = speed. */
export function riemann(left, right) {
  const sound = ({ p, rho }) => Math.sqrt((G * p) / rho);
  const jump = (side, p) =>
    p > side.p
      ? (p - side.p) * Math.sqrt(2 / side.rho / ((G + 1) * p + (G - 1) * side.p))
      : ((2 * sound(side)) / (G - 1)) * ((p / side.p) ** ((G - 1) / (2 * G)) - 1);
  const [uLeft, uRight] = [left.u ?? 0, right.u ?? 0];
  const p = root((trial) => jump(left, trial) + jump(right, trial) + uRight - uLeft, 0, 1e6);
  const u = uLeft - jump(left, p);
  const density = (speed) => {
    // Seen from either side, with speeds counted outwards.
    const [side, ray, ahead] = speed < u ? [left, -speed, -uLeft] : [right, speed, uRight];
    const [c, ratio] = [sound(side), p / side.p];
    if (ratio > 1) {
      const shock = ahead + c * Math.sqrt(((G + 1) * ratio + G - 1) / (2 * G));
      return ray > shock ? side.rho : (side.rho * ((G + 1) * ratio + G - 1)) / ((G - 1) * ratio + G + 1);
    }
    const fan = (2 + ((G - 1) * (ray - ahead)) / c) / (G + 1);
    return side.rho * Math.min(1, Math.max(fan, ratio ** ((G - 1) / (2 * G)))) ** (2 / (G - 1));
  };
  return { p, u, density };
}

/** The pressure ratio across a normal shock. */
export function shockPressure(mach) {
  return 1 + (2 * G * (mach * mach - 1)) / (G + 1);
}

/** Rayleigh's pitot pressure, over that of the stream. */
export function pitotPressure(mach) {
  return shockPressure(mach) * (((G + 1) * mach) ** 2 / (4 * G * mach * mach - 2 * (G - 1))) ** (G / (G - 1));
}

/** The pressure after a shock reflects from a wall, over that ahead of it. */
export function reflectedPressure(mach) {
  const ratio = shockPressure(mach);
  return (ratio * ((3 * G - 1) * ratio - (G - 1))) / ((G - 1) * ratio + G + 1);
}

/** The pressure on a wedge behind the weak oblique shock, over that of the stream. */
export function wedgePressure(mach, degrees) {
  const turn = (beta) =>
    Math.atan(
      (2 * ((mach * Math.sin(beta)) ** 2 - 1)) /
        Math.tan(beta) /
        (mach * mach * (G + Math.cos(2 * beta)) + 2),
    );
  return shockPressure(
    mach * Math.sin(root((beta) => turn(beta) - (degrees * Math.PI) / 180, Math.asin(1 / mach), 1.1)),
  );
}

/** The supersonic Mach number at which a duct's area is this many times the sonic one. */
export function machAtArea(area) {
  return root((mach) => areaAtMach(mach) - area, 1, 20);
}

export function areaAtMach(mach) {
  return ((2 + (G - 1) * mach * mach) / (G + 1)) ** ((G + 1) / (2 * (G - 1))) / mach;
}

/** The pressure on a cone, over that of the stream, from Taylor and Maccoll's equation. */
export function conePressure(mach, degrees) {
  // Speeds are over the greatest that the gas can reach. The state is the radial and the polar one.
  const slope = (theta, [r, t]) => {
    const sound = ((G - 1) / 2) * (1 - r * r - t * t);
    return [t, (t * t * r - sound * (2 * r + t / Math.tan(theta))) / (sound - t * t)];
  };
  const inwards = (beta) => {
    const speed = 1 / Math.sqrt(1 + 2 / ((G - 1) * mach * mach));
    const normal = (mach * Math.sin(beta)) ** 2;
    let state = [
      speed * Math.cos(beta),
      (-speed * Math.sin(beta) * ((G - 1) * normal + 2)) / ((G + 1) * normal),
    ];
    const heat = 1 - state[0] ** 2 - state[1] ** 2;
    let theta = beta;
    for (let h = 1e-9; state[1] < 0 && theta > 1e-3; h = Math.min(1.01 * h, 1e-5)) {
      const middle = slope(theta, state).map((rate, k) => state[k] - (h * rate) / 2);
      state = slope(theta - h / 2, middle).map((rate, k) => state[k] - h * rate);
      theta -= h;
    }
    return { theta, p: shockPressure(Math.sqrt(normal)) * ((1 - state[0] ** 2) / heat) ** (G / (G - 1)) };
  };
  return inwards(root((beta) => inwards(beta).theta - (degrees * Math.PI) / 180, Math.asin(1 / mach), 1.15))
    .p;
}
