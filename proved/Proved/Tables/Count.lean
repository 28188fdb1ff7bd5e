import Proved.Tables.Eliminate

/-! The link `tables`: scales the weights to integers, and adds up the slices of a plan. -/

namespace Proved.Tables

open Number

/-- The clauses with a variable replaced by a value. -/
def restrict (clauses : List Clause) (x : Nat) (value : Bool) : List Clause :=
  (clauses.filter (!·.contains (literal x value))).map (·.filter (var · != x))

theorem models_restrict (clauses x value α) : Models (restrict clauses x value) α ↔ Models clauses (assign α x value) := by
  have each (c : Clause) : Satisfies (assign α x value) c ↔ literal x value ∈ c ∨ Satisfies α (c.filter (var · != x)) := by
    have own (l) (_ : var l = x) (_ : value = sign l) : literal x value = l := literal_ext (by simp [*]) (by simp [*])
    simp only [Satisfies, Holds, assign, Array.mem_filter]
    exact ⟨by grind, fun | .inl member => ⟨_, member, by simp⟩ | .inr ⟨l, _, _⟩ => ⟨l, by grind⟩⟩
  simp only [Models, restrict, List.forall_mem_map, List.mem_filter, each]
  grind

theorem count_restrict {W : Weights} {x} (hidden : W x = none) (n clauses value) :
    count W n (given (Models clauses) x value) = count W n (Models (restrict clauses x value)) := by
  refine count_projection (fun α ⟨model, same⟩ => ⟨α, ?_, fun _ _ => rfl⟩)
    fun α model => ⟨assign α x value, ⟨(models_restrict ..).mp model, by simp [assign]⟩, by grind [Agree, assign]⟩
  rwa [models_restrict, show assign α x value = α by funext v; grind [assign]]

variable {R : Type} [Number R]

@[specialize] def Layout.slices (layout : Layout) (size : Nat) (U : Scaled R) (clauses : List Clause) : List Nat → Outcome Rat
  | [] => layout.count size U clauses
  | x :: others => do
    let weights ← expect (U x) "a fixed variable is hidden"
    let rest : Scaled R := fun v => if v = x then none else U v
    let ifTrue ← layout.slices size rest (restrict clauses x true) others
    let ifFalse ← layout.slices size rest (restrict clauses x false) others
    return toRat weights.1 * ifTrue + toRat weights.2 * ifFalse

theorem Layout.slices_sound {layout : Layout} {size clauses fixed} {U : Scaled R} (below : ∀ v, (U v).isSome → v < size) :
    Ensures (layout.slices size U clauses fixed) (· = Proved.count U.weights size (Models clauses)) := by
  induction fixed generalizing U clauses with
  | nil => exact count_sound below
  | cons x _ ih =>
    refine .expect fun w shown => (ih (by grind)).bind fun _ ifTrue => (ih (by grind)).bind fun _ ifFalse => .pure ?_
    have rest : Scaled.weights (fun v => if v = x then none else U v) = U.weights.set x none := by
      funext v; simp only [Scaled.weights, Weights.set]; split <;> rfl
    rw [count_branch (below x (by simp [shown])) (t := toRat w.1) (f := toRat w.2) (by simp [Scaled.weights, shown]),
      count_restrict (by simp [Weights.set]), count_restrict (by simp [Weights.set]), ifTrue, ifFalse, rest]

/-- The greatest number of which both weights are whole multiples. -/
def unitOf : Option (Rat × Rat) → Rat
  | none => 1
  | some (t, f) => mkRat (t.num.gcd f.num) (t.den.lcm f.den)

@[specialize] def Layout.total (layout : Layout) (ofInt : Int → R) (p : Problem) (fixed : List Nat) : Outcome Rat := do
  let size := p.weights.size
  let unit (v) := unitOf (weightsOf p.weights v)
  let scaled := p.weights.map fun w => w.map fun (t, f) => (ofInt (t / unitOf w).num, ofInt (f / unitOf w).num)
  let U : Scaled R := fun v => scaled[v]?.join
  demand ((List.range size).all fun v => weightsOf p.weights v = (U.weights v).map fun w => (unit v * w.1, unit v * w.2))
    "a weight is not scaled to an integer"
  return productFrom unit 0 size * (← layout.slices size U p.clauses fixed)

theorem Layout.total_sound {layout : Layout} {ofInt : Int → R} {p fixed} :
    Ensures (layout.total ofInt p fixed) (· = p.count) := by
  refine .demand fun scaled => (slices_sound (by grind)).bind fun _ sum => .pure ?_
  simp only [sum, productFrom_eq, Nat.zero_add]
  refine (count_scale (fun v => ?_) _ _).symm
  by_cases below : v < p.weights.size
  · have same := of_decide_eq_true (List.all_eq_true.mp scaled v (List.mem_range.mpr below))
    generalize Scaled.weights (R := R) _ v = w at same ⊢
    obtain _ | ⟨t, f⟩ := w
    · exact .inl ⟨same, rfl, congrArg unitOf same⟩
    · exact .inr ⟨t, f, rfl, same⟩
  · simp [weightsOf, Scaled.weights, below, unitOf]

/-- The count of a problem, by a plan with these fixed variables and these steps. -/
def carryOut (p : Problem) (fixed : List Nat) (steps : List Step) : Outcome Rat := do
  let layout ← Layout.of p fixed steps
  if p.weights.all (·.all fun (t, f) => 0 ≤ t && 0 ≤ f) then layout.total Int.toNat p fixed
  else layout.total (R := Int) id p fixed

theorem carryOut_sound {p fixed steps} : Ensures (carryOut p fixed steps) (· = p.count) :=
  .bind (P := fun _ => True) (fun _ _ => trivial) fun _ _ => by split <;> exact Layout.total_sound

end Proved.Tables
