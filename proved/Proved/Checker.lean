import Proved.Cubes
import Proved.Formula
import Proved.Preprocess.Rules
import Proved.Scpog.Rules
import Proved.Tables.Count

/-!
# The checker and its theorem

A chain is one list of steps. Each link takes the first open problem of the plan, and puts in its place a number,
a reduced problem or a sum of cubes. `check_sound` holds for any steps, so whatever reads them needs no trust.
-/

namespace Proved

inductive Step where
  /-- A proof in a certificate folder numbers the clauses without the tautologies, and one on its own with them. -/
  | startScpog (tautologies : Bool)
  | scpog (step : Scpog.Step)
  | finishScpog (root : Option Literal)
  /-- Gives the first open problem more hidden variables, for preprocessing to define. -/
  | widen (more : Nat)
  | startPreprocess
  | preprocess (step : Preprocess.Step)
  | finishPreprocess (claim : Preprocess.Claim)
  | startCubes
  | cubes (step : Cubes.Step)
  | finishCubes
  /-- A whole plan for tables, which counts the first open problem. -/
  | tables (fixed : List Nat) (steps : List Tables.Step)

inductive Link where
  | scpog (ctx : Scpog.Context) (state : Scpog.State ctx)
  | preprocess (state : Preprocess.State)
  | cubes (state : Cubes.State)

inductive State where
  | between (plan : Plan)
  | inside (fill : Plan → Plan) (link : Link) (trail : Trail)

def start (file : ByteArray) : Outcome State := do
  let formula ← Spec.read file
  demand (formula.clauses.all (!·.contains 0)) "0 is no literal"
  let problem := Problem.of formula
  return .between (.mul (.known formula.factor) (.open fun _ => problem))

/-- Starts a link about the first open problem. -/
def Plan.enter (plan : Plan) (tautologies : Bool) (copies : Nat) (link : Problem → Link) : Outcome State :=
  match plan.next with
  | .inl _ => throw "the count is complete without this proof"
  | .inr (problem, fill) => do
    let problem := if tautologies then problem else { problem with clauses := dropTautologies problem.clauses }
    demand (problem.clauses.all (within problem.weights.size)) "a literal is of no variable of the formula"
    return .inside fill (link problem) (.new (copies * problem.weights.size))

def Plan.widen (plan : Plan) (more : Nat) : Outcome State :=
  match plan.next with
  | .inl _ => throw "the count is complete without this proof"
  | .inr (problem, fill) => do
    demand (more ≤ (problem.clauses.map (·.size)).sum) "there are more new variables than the formula has literals"
    let problem := problem.widen more
    return .between (fill (.open fun _ => problem))

def Plan.tabulate (plan : Plan) (fixed : List Nat) (steps : List Tables.Step) : Outcome State :=
  match plan.next with
  | .inl _ => throw "the count is complete without this proof"
  | .inr (problem, fill) => do
    let count ← Tables.carryOut { problem with clauses := dropTautologies problem.clauses } fixed steps
    return .between (fill (.known count))

def State.step : State → Step → Outcome State
  | .between plan, .startScpog tautologies => plan.enter tautologies 1 fun p => .scpog (.new p) (.new _)
  | .between plan, .widen more => plan.widen more
  | .between plan, .startPreprocess => plan.enter false 3 fun p => .preprocess (.new p)
  | .between plan, .startCubes => plan.enter false 1 fun p => .cubes (.new p)
  | .between plan, .tables fixed steps => plan.tabulate fixed steps
  | .inside fill (.scpog ctx s) t, .scpog step => do let (s, t) ← s.step t step; return .inside fill (.scpog ctx s) t
  | .inside fill (.preprocess s) t, .preprocess step => do let (s, t) ← s.step t step; return .inside fill (.preprocess s) t
  | .inside fill (.cubes s) t, .cubes step => do let (s, t) ← s.step t step; return .inside fill (.cubes s) t
  | .inside fill (.scpog _ s) _, .finishScpog root => do return .between (fill (.known (← s.finish root)))
  | .inside fill (.preprocess s) _, .finishPreprocess claim => do return .between (fill (← s.finish claim))
  | .inside fill (.cubes s) _, .finishCubes => do return .between (fill (← s.finish))
  | _, _ => throw "the step is not of this link"

def State.result : State → Outcome Rat
  | .between plan => expect plan.next.getLeft? "the proofs leave a problem without a count"
  | .inside .. => throw "a proof is not finished"

/-- The state after some steps. -/
def run (file : ByteArray) (steps : List Step) : Outcome State := start file >>= steps.foldlM State.step

def check (file : ByteArray) (steps : List Step) : Outcome Rat := run file steps >>= State.result

def Link.Valid (target : Rat) : Link → Prop
  | .scpog ctx s => (∃ extend, s.Valid extend) ∧ ctx.problem.count = target
  | .preprocess s => s.Valid ∧ s.count = target
  | .cubes s => ∃ problem, s.Valid problem ∧ problem.count = target

def State.Valid (goal : Rat) : State → Prop
  | .between plan => plan.value = goal
  | .inside fill link _ => ∃ target, link.Valid target ∧ ∀ hole : Plan, hole.value = target → (fill hole).value = goal

theorem Plan.enter_valid {plan : Plan} {tautologies copies} {link : Problem → Link}
    (starts : ∀ p : Problem, p.clauses.all (within p.weights.size) → (link p).Valid p.count) :
    Ensures (plan.enter tautologies copies link) (·.Valid plan.value) := by
  have sound := plan.next_sound
  unfold enter
  split
  · exact .throw
  next problem fill next =>
    rw [next] at sound
    refine .demand fun inside => .pure ⟨_, starts _ inside, fun hole same => sound hole (same.trans ?_)⟩
    split <;> simp only [Problem.count, models_dropTautologies]

theorem Plan.widen_valid {plan : Plan} {more} : Ensures (plan.widen more) (·.Valid plan.value) := by
  have sound := plan.next_sound
  unfold widen
  split
  · exact .throw
  next problem fill next =>
    rw [next] at sound
    exact .demand fun _ => .pure (sound _ (problem.count_widen more))

theorem Plan.tabulate_valid {plan : Plan} {fixed steps} : Ensures (plan.tabulate fixed steps) (·.Valid plan.value) := by
  have sound := plan.next_sound
  unfold tabulate
  split
  · exact .throw
  next problem fill next =>
    rw [next] at sound
    exact Tables.carryOut_sound.bind fun _ same =>
      .pure (sound _ (same.trans (by simp only [Problem.count, models_dropTautologies])))

theorem State.Valid.step {goal} {s : State} (valid : s.Valid goal) (step) : Ensures (s.step step) (·.Valid goal) := by
  unfold State.step
  split
  · exact valid ▸ Plan.enter_valid fun _ inside => ⟨⟨_, Scpog.State.new_valid (Scpog.Context.new_valid inside)⟩, rfl⟩
  · exact valid ▸ Plan.widen_valid
  · exact valid ▸ Plan.enter_valid fun _ => Preprocess.State.new_valid
  · exact valid ▸ Plan.enter_valid fun p _ => ⟨p, Cubes.State.new_valid p, rfl⟩
  · exact valid ▸ Plan.tabulate_valid
  · obtain ⟨target, ⟨⟨_, valid⟩, same⟩, fills⟩ := valid
    exact (valid.step _ _).bind fun _ next => .pure ⟨target, ⟨next, same⟩, fills⟩
  · obtain ⟨target, ⟨valid, same⟩, fills⟩ := valid
    exact (valid.step _ _).bind fun _ next => .pure ⟨target, ⟨next.1, next.2.trans same⟩, fills⟩
  · obtain ⟨target, ⟨problem, valid, same⟩, fills⟩ := valid
    exact (valid.step _ _).bind fun _ next => .pure ⟨target, ⟨problem, next, same⟩, fills⟩
  · obtain ⟨_, ⟨⟨_, valid⟩, same⟩, fills⟩ := valid
    exact (valid.finish _).bind fun _ value => .pure (fills _ (value.trans same))
  · obtain ⟨_, ⟨valid, same⟩, fills⟩ := valid
    exact (valid.finish _).bind fun _ value => .pure (fills _ (value.trans same))
  · obtain ⟨_, ⟨_, valid, same⟩, fills⟩ := valid
    exact valid.finish.bind fun _ value => .pure (fills _ (value.trans same))
  · exact .throw

theorem State.Valid.result {goal} {s : State} (valid : s.Valid goal) {count} (done : s.result = .ok count) : goal = count := by
  cases s with
  | inside => cases done
  | between plan =>
    have sound := plan.next_sound
    cases next : plan.next <;> simp only [State.result, next] at done sound <;> cases done
    exact valid.symm.trans sound.symm

/-- **If the checker returns a number for these bytes and any steps, that number is the specified count.** -/
theorem check_sound {file steps count} (accepted : check file steps = .ok count) : Spec.HasCount file count := by
  have starts : Ensures (start file) fun s => ∃ formula, Spec.read file = .ok formula ∧ s.Valid formula.count :=
    .bind (P := (Spec.read file = .ok ·)) (fun _ => id) fun formula read => .demand fun nonzero =>
      .pure ⟨formula, read, (count_of (by simpa using nonzero)).symm⟩
  have runs : Ensures (run file steps) fun s => ∃ formula, Spec.read file = .ok formula ∧ s.Valid formula.count :=
    starts.bind fun _ ⟨formula, read, valid⟩ =>
      (Ensures.foldlM (fun _ step valid => State.Valid.step valid step) steps valid).imp fun _ valid => ⟨formula, read, valid⟩
  exact runs.bind (Q := Spec.HasCount file) (fun _ ⟨formula, read, valid⟩ _ done => ⟨formula, read, valid.result done⟩) _ accepted

/-!
## One step at a time

The program never holds the list of steps. It holds a `Run`, which can be made in no other way than by `start` and
`State.step`, and it prints an `Accepted`. The proofs in both are erased when they are compiled.
-/

def Run (file : ByteArray) := { s : State // ∃ steps, run file steps = .ok s }

def Accepted (file : ByteArray) := { count : Rat // ∃ steps, check file steps = .ok count }

@[inline] private def keep {α} {P : α → Prop} (outcome : Outcome α) (ensures : Ensures outcome P) : Outcome (Subtype P) :=
  match outcome with
  | .ok value => .ok ⟨value, ensures value rfl⟩
  | .error reason => .error reason

def Run.start (file : ByteArray) : Outcome (Run file) := keep (Proved.start file) fun _ ok => ⟨[], by rw [run, ok]; rfl⟩

def Run.step {file} (r : Run file) (step : Step) : Outcome (Run file) := keep (r.1.step step) fun _ ok => by
  obtain ⟨steps, before⟩ := r.2
  have : run file (steps ++ [step]) = run file steps >>= (·.step step) := by
    simp only [run, bind_assoc]; congr; funext s; simp
  exact ⟨steps ++ [step], by rwa [this, before]⟩

def Run.result {file} (r : Run file) : Outcome (Accepted file) := keep r.1.result fun _ ok =>
  r.2.imp fun _ before => by rwa [check, before]

theorem Accepted.sound {file} (accepted : Accepted file) : Spec.HasCount file accepted.1 :=
  accepted.2.elim fun _ => check_sound

end Proved
