import Proved.Tables.Dense
import Proved.Tables.Layout
import Proved.Tables.Sparse

/-! Carries out the steps of one slice. Each factor waits in the bucket of the step that takes it. -/

namespace Proved.Tables

open Number

abbrev Buckets (ι : Type) := Array (List ι)

def Buckets.Hold {ι} (buckets : Buckets ι) (last : Nat) (due : ι → Nat) (items : List ι) : Prop :=
  buckets.size = last + 1 ∧ ∀ i, buckets[i]?.getD [] = items.filter (due · = i)

section
variable {ι : Type} {buckets : Buckets ι} {last : Nat} {due : ι → Nat} {items : List ι}

theorem Buckets.hold_empty : Hold (.replicate (last + 1) []) last due [] := ⟨by simp, by grind⟩

theorem Buckets.Hold.put (hold : buckets.Hold last due items) {item} (bound : due item ≤ last) :
    Hold (buckets.modify (due item) (item :: ·)) last due (item :: items) :=
  ⟨by simpa using hold.1, fun i => by have := hold.1; have := hold.2 i; grind⟩

theorem Buckets.Hold.take (hold : buckets.Hold last due items) (i) :
    Hold (buckets.setIfInBounds i []) last due (items.filter fun item => !decide (due item = i)) := by
  refine ⟨by simpa using hold.1, fun j => ?_⟩
  rw [List.filter_filter]
  by_cases same : i = j
  · rw [List.filter_eq_nil_iff.mpr (by grind)]; grind
  · rw [List.filter_congr (q := (due · = j)) (by grind), ← hold.2]; grind

end

theorem Layout.due_le (layout : Layout) (V) : layout.due V ≤ layout.last ∧ ∀ v ∈ V, layout.due V ≤ layout.rank v := by
  induction V <;> grind [due]

def Layout.buckets (layout : Layout) (clauses : List Clause) : Buckets Clause :=
  clauses.foldr (fun c buckets => buckets.modify (layout.due (variablesOf c)) (c :: ·)) (.replicate (layout.last + 1) [])

theorem Layout.buckets_hold (layout : Layout) (clauses) :
    (layout.buckets clauses).Hold layout.last (layout.due <| variablesOf ·) clauses := by
  induction clauses with
  | nil => exact Buckets.hold_empty
  | cons c _ ih => exact ih.put (layout.due_le _).1

variable {R : Type} [Number R]

@[specialize] def Bag.table (bag : Bag) (isDense : Bool) (U : Scaled R) (slot : Nat → Nat) (tables : List (Table R))
    (clauses : List Clause) : Outcome (Table R) := do
  let variables := bag.variables
  demand (decide (variables.map slot).Nodup) "two variables of a bag have the same slot"
  demand (tables.all (isInside variables ·.variables) && clauses.all (isInside variables <| variablesOf ·))
    "a factor lies outside its bag"
  if isDense then pure (dense U slot bag tables clauses) else sparse U slot bag tables clauses

theorem Bag.table_sums {bag : Bag} {isDense} {U : Scaled R} {slot tables clauses} (valid : ∀ t ∈ tables, Table.Valid t slot) :
    Ensures (bag.table isDense U slot tables clauses) fun t =>
      t.Sums slot U.weights bag (factorOf slot tables clauses) ∧ Reads (factorOf slot tables clauses) (· ∈ bag.variables) := by
  refine .demand fun distinct => .demand fun inside => ?_
  simp only [Bool.and_eq_true, List.all_eq_true, isInside_iff, decide_eq_true_eq] at inside distinct
  have separates := separates_of_nodup distinct
  have distinct : bag.variables.Nodup := (List.pairwise_map.mp distinct).imp (by grind)
  have inTables (t member) := And.intro (valid t member) (inside.1 t member)
  have reads := factorOf_reads (slot := slot) inside.1 inside.2
  split
  · exact .pure ⟨dense_sums U distinct separates inTables inside.2, reads⟩
  · exact (sparse_sums U distinct separates inTables).imp fun _ sums => ⟨sums, reads⟩

/-- The clauses of later steps that lie within the bag, but for those that one of its tables has applied. -/
def Layout.extras (layout : Layout) (clauses : Buckets Clause) (i : Nat) (bag : Bag) (tables : List (Table R)) : List Clause :=
  let covers (V : List Nat) (c : Clause) := c.all (V.contains <| var ·)
  ((bag.kept.map layout.rank).eraseReps.filter (i < ·)).flatMap fun later =>
    (clauses[later]?.getD []).filter fun c => covers bag.kept c && !tables.any (covers ·.variables c)

def Bag.shown (bag : Bag) : List Nat := if bag.isHidden then [] else bag.eliminated

@[specialize] def Layout.step (layout : Layout) (U : Scaled R) (clauses : Buckets Clause) (i : Nat) (isDense : Bool) (bag : Bag)
    (tables : List (Table R)) (others : Buckets (Table R)) : Outcome (Buckets (Table R)) := do
  demand (bag.eliminated.all (layout.rank · = i)) "a variable is eliminated out of turn"
  demand (if bag.isHidden then bag.eliminated.all (U · |>.isNone) && tables.all (·.isBoolean)
    else bag.variables.all (U · |>.isSome))
    "a step mixes shown and hidden variables"
  let t ← bag.table isDense U layout.slot tables (clauses[i]?.getD [] ++ layout.extras clauses i bag tables)
  demand (i < layout.due t.variables) "a table has an eliminated variable"
  return others.modify (layout.due t.variables) (t :: ·)

/-- Before step `i`, the tables in the buckets and the clauses that no step has taken have the projection `g`. -/
def Layout.Leaves (layout : Layout) (W : Weights) (clauses : List Clause) (i : Nat) (buckets : Buckets (Table R))
    (g : Factor) : Prop :=
  ∃ tables, buckets.Hold layout.last (layout.due ·.variables) tables ∧
    (∀ t ∈ tables, i ≤ layout.due t.variables ∧ t.Valid layout.slot ∧
      (t.isBoolean → ∀ α, t.value layout.slot α = 0 ∨ t.value layout.slot α = 1)) ∧
    Projects W (factorOf layout.slot tables (clauses.filter fun c => i ≤ layout.due (variablesOf c))) g

variable {layout : Layout} {U : Scaled R} {clauses : List Clause} {i : Nat} {buckets : Buckets (Table R)} {g : Factor}

theorem Layout.Leaves.step (leaves : layout.Leaves U.weights clauses i buckets g) (isDense bag) :
    Ensures (layout.step U (layout.buckets clauses) i isDense bag (buckets[i]?.getD []) (buckets.setIfInBounds i []))
      (layout.Leaves U.weights clauses (i + 1) · (sumOver U.weights bag.shown g)) := by
  obtain ⟨tables, hold, valid, projects⟩ := leaves
  rw [hold.2]
  refine .demand fun ranks => .demand fun kinds =>
    (Bag.table_sums fun t member => (valid t (List.mem_filter.mp member).1).2.1).bind
    fun t ⟨sums, reads⟩ => .demand fun later => .pure ⟨_, (hold.take i).put (layout.due_le _).1, ?_, ?_⟩
  · refine List.forall_mem_cons.mpr ⟨⟨of_decide_eq_true later, sums.valid, fun isBoolean α => ?_⟩, fun t member => ?_⟩
    · rw [sums.value, ← sums.isBoolean, if_pos isBoolean, cap]; split <;> simp
    · have ⟨member, other⟩ := List.mem_filter.mp member
      exact (valid t member).imp_left (by simp at other; omega)
  have extras : ∀ c ∈ layout.extras (layout.buckets clauses) i bag (tables.filter (layout.due ·.variables = i)),
      c ∈ clauses ∧ i < layout.due (variablesOf c) := by
    simp only [Layout.extras, (layout.buckets_hold clauses).2, List.mem_flatMap, List.mem_filter, decide_eq_true_eq]
    rintro c ⟨_, ⟨_, later⟩, ⟨member, rfl⟩, _⟩
    exact ⟨member, later⟩
  rw [(layout.buckets_hold clauses).2] at sums reads
  generalize layout.extras _ i bag _ = more at extras sums reads
  generalize taken : factorOf (R := R) layout.slot _ (_ ++ more) = A at sums reads
  let B := factorOf layout.slot (tables.filter fun t => !decide (layout.due t.variables = i))
    (clauses.filter fun c => i + 1 ≤ layout.due (variablesOf c))
  have apart : Reads B (· ∉ bag.eliminated) := by
    have free (V) (later : i < layout.due V) (v) (member : v ∈ V) : v ∉ bag.eliminated := fun own => by
      have := (layout.due_le V).2 v member
      have := of_decide_eq_true (List.all_eq_true.mp ranks v own)
      omega
    refine factorOf_reads (fun t member => free _ ?_) fun c member => free _ (of_decide_eq_true (List.mem_filter.mp member).2)
    have ⟨member, other⟩ := List.mem_filter.mp member
    have := (valid t member).1
    simp at other; omega
  have regroup (a b c d : Rat) : a * b * (c * d) = a * c * (b * d) := by
    rw [Rat.mul_assoc, ← Rat.mul_assoc b, Rat.mul_comm b, Rat.mul_assoc, Rat.mul_assoc]
  have before : Projects U.weights (fun α => A α * B α) g := by
    refine cast (congrArg (Projects _ · _) (funext fun α => ?_)) projects
    have models : Models (clauses.filter fun c => i ≤ layout.due (variablesOf c)) α ↔
        Models (clauses.filter (fun c => layout.due (variablesOf c) = i) ++ more) α ∧
        Models (clauses.filter fun c => i + 1 ≤ layout.due (variablesOf c)) α := by
      simp only [Models, List.mem_append, List.mem_filter, decide_eq_true_eq]
      clear valid kinds ranks; grind
    simp only [← taken, B, factorOf, productOf_clauses, models, indicator_and,
      productOf_filter (layout.due ·.variables = i) tables]
    exact regroup ..
  suffices Projects U.weights (fun α => t.value layout.slot α * B α) (sumOver U.weights bag.shown g) from
    cast (congrArg (Projects _ · _) (funext fun α => by
      simp only [B, factorOf, productOf_cons]; rw [← Rat.mul_assoc, ← Rat.mul_assoc, Rat.mul_comm (t.value ..)])) this
  cases isHidden : bag.isHidden <;>
    simp only [sums.value, Bag.shown, isHidden, if_true, if_false, Bool.false_eq_true, Bool.and_eq_true,
      List.all_eq_true] at kinds ⊢
  · exact before.shown (reads.mono fun v member => by simpa [Scaled.weights] using kinds v member) apart
  · have boolean (α) : A α = 0 ∨ A α = 1 := taken ▸ factorOf_boolean fun t member =>
      (valid t (List.mem_filter.mp member).1).2.2 (kinds.2 t member) α
    have capped (α) : cap (A α) = A α := by obtain h | h := boolean α <;> simp [h, cap]
    exact Projects.hidden (xs := bag.eliminated) (g := g) (by simpa only [capped] using before)
      (fun α => by obtain h | h := boolean α <;> rw [h] <;> decide)
      (fun v member => by simpa [Scaled.weights] using kinds.1 v member) apart

/-- Carries out the steps from number `i` on, and multiplies the factors that are left. -/
@[specialize] def Layout.run (layout : Layout) (U : Scaled R) (clauses : Buckets Clause) (i : Nat) (buckets : Buckets (Table R)) :
    List (Bool × Bag) → Outcome Rat
  | [] => do
    demand (i = layout.last) "a step is missing"
    let t ← Bag.table ⟨[], [], false⟩ true U layout.slot (buckets[i]?.getD []) (clauses[i]?.getD [])
    return t.value layout.slot fun _ => false
  | (isDense, bag) :: later => do
    let buckets ← layout.step U clauses i isDense bag (buckets[i]?.getD []) (buckets.setIfInBounds i [])
    layout.run U clauses (i + 1) buckets later

theorem Layout.Leaves.run (leaves : layout.Leaves U.weights clauses i buckets g) (steps) :
    Ensures (layout.run U (layout.buckets clauses) i buckets steps)
      (· = sumOver U.weights (steps.flatMap (·.2.shown)) g fun _ => false) := by
  induction steps generalizing i buckets g with
  | cons step _ ih =>
    rw [List.flatMap_cons, sumOver_append]
    exact (leaves.step _ _).bind fun _ => ih
  | nil =>
    obtain ⟨tables, hold, valid, projects⟩ := leaves
    refine .demand fun last => ?_
    obtain rfl := of_decide_eq_true last
    have bound (V) := (layout.due_le V).1
    rw [hold.2, (layout.buckets_hold clauses).2, List.filter_eq_self.mpr fun t member =>
      decide_eq_true (Nat.le_antisymm (bound _) (valid t member).1),
      List.filter_congr (q := fun c => layout.last ≤ layout.due (variablesOf c)) fun c _ => by
        have := bound (variablesOf c); simp; omega]
    refine (Bag.table_sums fun t member => (valid t member).2.1).bind fun t ⟨sums, reads⟩ => .pure ?_
    rw [funext fun α => reads α (fun _ => false) (by simp [Bag.variables])] at projects
    exact (sums.value _).trans (projects.constant _).symm

@[specialize] def Layout.count (layout : Layout) (size : Nat) (U : Scaled R) (clauses : List Clause) : Outcome Rat := do
  demand ((layout.steps.flatMap (·.2.shown)).mergeSort == (List.range size).filter (U · |>.isSome))
    "the shown steps do not have each shown variable once"
  layout.run U (layout.buckets clauses) 0 (.replicate (layout.last + 1) []) layout.steps

theorem Layout.count_sound {size} (below : ∀ v, (U v).isSome → v < size) :
    Ensures (layout.count size U clauses) (· = Proved.count U.weights size (Models clauses)) := by
  have shown (v) : (U.weights v).isSome = (U v).isSome := by simp [Scaled.weights]
  refine .demand fun all => ?_
  rw [count_eq_sumOver (xs := layout.steps.flatMap (·.2.shown))
    (by simp only [shown, ← eq_of_beq all]; exact (List.mergeSort_perm ..).symm) (by simpa only [shown]) _ fun _ => false]
  refine Leaves.run ⟨[], Buckets.hold_empty, by simp, ?_⟩ _
  rw [List.filter_eq_self.mpr (by simp)]
  unfold factorOf
  simpa [productOf_clauses] using projects_indicator (Models clauses)

end Proved.Tables
