/** The z for which a standard normal variable falls outside [-z, z] with probability `delta`. */
export function normalQuantile(delta: number): number {
  let low = 0;
  let high = 8;
  while (high - low > 1e-9) {
    const z = (low + high) / 2;
    // The probability of [-z, z] is 2 φ(z) (z + z³/3 + z⁵/(3·5) + ...), a series without cancellation.
    let sum = 0;
    for (let term = z, odd = 3; sum + term !== sum; term *= z * z / odd, odd += 2) sum += term;
    if (1 - sum * Math.exp(-z * z / 2) * Math.sqrt(2 / Math.PI) > delta) low = z;
    else high = z;
  }
  return high;
}

/** Wilson's score interval for a probability of which `share` was seen in `trials` trials. */
export function wilsonInterval(share: number, trials: number, z: number): [low: number, high: number] {
  const spread = z * z / trials;
  const centre = share + spread / 2;
  const radius = Math.sqrt(spread * (share * (1 - share) + spread / 4));
  return [(centre - radius) / (1 + spread), (centre + radius) / (1 + spread)];
}

/** How many trials suffice when nothing stops them earlier: Theorem 1 of Ge et al., at the ends of their range of q. */
export function trialLimit(epsilon: number, z: number): number {
  const gaps = [0.4, 0.65].flatMap((q) => [q * (1 - q ** epsilon), q ** (1 / (1 + epsilon)) - q]);
  return Math.ceil((z / (2 * Math.min(...gaps))) ** 2);
}
