// Many states from density and energy, by the code that the flow solver runs.

struct Answer {
  T: f32,
  p: f32,
  c: f32,
  eDep: f32,
  cv: f32,
  heating: f32,
  dpdrho: f32,
  // 1 if there is such a state.
  found: f32,
}

@group(0) @binding(0) var<uniform> gas: Gas;
@group(0) @binding(1) var<storage, read> questions: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> answers: array<Answer>;

@compute @workgroup_size(WORKGROUP)
fn answer(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < arrayLength(&questions)) {
    let question = questions[id.x];
    let at = gasState(GasQuery(question.x, Fractions(), question.y, false, 0, FIRST_GUESS));
    let found = f32((at.conditions & (NO_TEMPERATURE | NO_VOLUME)) == 0);
    answers[id.x] = Answer(at.T, at.p, at.c, at.eDep, at.cv, at.heating, at.dpdrho, found);
  }
}
