// Sums and maxima over a workgroup. The order is fixed, so they come out the same every time.

var<workgroup> pool: array<Tally, WORKGROUP>;

fn joined(a: Tally, b: Tally) -> Tally {
  return Tally(a.sums + b.sums, a.more + b.more, max(a.peaks, b.peaks));
}

// Every lane must call it. Only lane 0 gets the whole.
fn pooled(lane: u32, tally: Tally) -> Tally {
  var own = tally;
  for (var half = u32(WORKGROUP / 4); half > 0; half /= 4) {
    if (lane < 4 * half) {
      pool[lane] = own;
    }
    workgroupBarrier();
    if (lane < half) {
      own = joined(joined(own, pool[lane + half]), joined(pool[lane + 2 * half], pool[lane + 3 * half]));
    }
    workgroupBarrier();
  }
  return own;
}

// A compiler may assume that there is no NaN or infinity, and fold any test for them that it can recognise.
fn isFinite(value: f32) -> bool {
  return (bitcast<u32>(value) & 0x7fffffff) < (0x7f800000 ^ settings.zero);
}
