import Proved.Theory.Count

/-! Sums over variables, and why eliminating variables keeps the count. -/

namespace Proved.Tables

/-- A number for each assignment. -/
abbrev Factor := Assignment → Rat

def assign (α : Assignment) (x : Nat) (value : Bool) : Assignment := fun v => if v = x then value else α v

/-- The factor's value is decided by the variables in `V`. -/
def Reads (A : Factor) (V : Nat → Prop) : Prop := ∀ α β : Assignment, (∀ v, V v → α v = β v) → A α = A β

theorem Reads.mono {A U V} (reads : Reads A U) (wider : ∀ v, U v → V v) : Reads A V :=
  fun α β same => reads α β fun v inside => same v (wider v inside)

theorem Reads.mul {A B V} (left : Reads A V) (right : Reads B V) : Reads (fun α => A α * B α) V :=
  fun α β same => by simp only [left α β same, right α β same]

open Classical in
noncomputable def indicator (p : Prop) : Rat := if p then 1 else 0

theorem indicator_and (p q) : indicator (p ∧ q) = indicator p * indicator q := by
  by_cases p <;> by_cases q <;> simp [indicator, *]

/-- The weighted sum over one variable. Both literals of a hidden variable weigh 1. -/
def sumOut (W : Weights) (x : Nat) (A : Factor) : Factor := fun α =>
  ((W x).getD (1, 1)).1 * A (assign α x true) + ((W x).getD (1, 1)).2 * A (assign α x false)

/-- The first variable's sum is the innermost. -/
def sumOver (W : Weights) : List Nat → Factor → Factor
  | [], A => A
  | x :: others, A => sumOver W others (sumOut W x A)

variable {W : Weights} {A B g : Factor}

theorem sumOver_append (xs ys A) : sumOver W (xs ++ ys) A = sumOver W ys (sumOver W xs A) := by
  induction xs generalizing A <;> simp [sumOver, *]

theorem sumOver_add (xs α) : sumOver W xs (fun α => A α + B α) α = sumOver W xs A α + sumOver W xs B α := by
  induction xs generalizing A B with
  | nil => rfl
  | cons x _ ih => simp only [sumOver, ← ih]; congr 1; funext α; simp only [sumOut]; grind

theorem sumOver_mul {xs} (reads : Reads B (· ∉ xs)) (α) :
    sumOver W xs (fun α => B α * A α) α = B α * sumOver W xs A α := by
  induction xs generalizing A with
  | nil => rfl
  | cons x _ ih =>
    simp only [sumOver, ← ih (reads.mono (by grind))]; congr 1; funext α
    have same (b) := reads (assign α x b) α (by grind [assign])
    simp only [sumOut, same]; grind

theorem sumOver_zero (xs α) : sumOver W xs (fun _ => 0) α = 0 := by
  simpa using sumOver_mul (W := W) (A := fun _ => 0) (B := fun _ => 0) (xs := xs) (fun _ _ _ => rfl) α

/-- The count is a sum over the shown variables, in any order. -/
theorem count_eq_sumOver {n xs} (all : xs.Perm ((List.range n).filter fun v => (W v).isSome)) (below : ∀ v, (W v).isSome → v < n)
    (F : Property) (α) : count W n F = sumOver W xs (fun α => indicator (∃ β, Agree W α β ∧ F β)) α := by
  have part (ys : List Nat) (distinct : ys.Nodup) (shown : ∀ v ∈ ys, (W v).isSome) (α : Assignment) :
      count (W.only (· ∈ ys)) n (fun β => (∀ v, (W v).isSome → v ∉ ys → α v = β v) ∧ F β) =
        sumOver W ys.reverse (fun α => indicator (∃ β, Agree W α β ∧ F β)) α := by
    induction ys generalizing α with
    | nil => rw [count_hidden (by simp [Weights.only])]; exact congrArg indicator (by simp [Agree])
    | cons x ys ih =>
      have isShown := shown x (by simp)
      obtain ⟨⟨t, f⟩, weights⟩ := Option.isSome_iff_exists.mp isShown
      rw [count_branch (x := x) (t := t) (f := f) (below x isShown) (by simp [Weights.only, weights])]
      simp only [List.reverse_cons, sumOver_append, sumOver, sumOut, weights, Option.getD_some, ← ih (by grind) (by grind)]
      have same : (W.only (· ∈ x :: ys)).set x none = W.only (· ∈ ys) := by funext v; grind [Weights.only, Weights.set]
      rw [same]
      congr 2 <;> exact count_iff (by unfold given assign; grind)
  have members (v) : v ∈ xs ↔ (W v).isSome := by rw [all.mem_iff]; grind
  have := part xs.reverse (((List.reverse_perm _).trans all).nodup_iff.mpr (List.nodup_range.filter _)) (by grind) α
  rw [List.reverse_reverse] at this
  rw [← this, count_weights (W := W.only _) (W' := W) fun v _ => by cases found : W v <;> simp [Weights.only, members, found]]
  exact count_iff (by simp +contextual [members])

/-- `g` is `P` without the hidden variables: the value that `P` has wherever they keep it from being 0. -/
def Projects (W : Weights) (P g : Factor) : Prop :=
  ∀ α, (∀ β, Agree W α β → P β ≠ 0 → P β = g α) ∧ (g α ≠ 0 → ∃ β, Agree W α β ∧ P β ≠ 0)

theorem projects_indicator (F : Property) :
    Projects W (fun α => indicator (F α)) fun α => indicator (∃ β, Agree W α β ∧ F β) := by
  have nonzero (p) : indicator p ≠ 0 ↔ p := by by_cases p <;> simp [indicator, *]
  simp only [Projects, nonzero]
  exact fun α => ⟨fun β near f => by rw [indicator, indicator, if_pos f, if_pos ⟨β, near, f⟩], id⟩

theorem Projects.constant {k} (projects : Projects W (fun _ => k) g) (α) : g α = k := by
  have := (projects α).1 α fun _ _ => rfl
  have := (projects α).2
  grind

theorem Projects.shown {xs : List Nat} (projects : Projects W (fun α => A α * B α) g) (closed : Reads A fun v => (W v).isSome)
    (apart : Reads B (· ∉ xs)) : Projects W (fun α => sumOver W xs A α * B α) (sumOver W xs g) := by
  induction xs generalizing A g with
  | nil => exact projects
  | cons x _ ih =>
    have agree {α β} (b) (_ : Agree W α β) : Agree W (assign α x b) (assign β x b) := by grind [Agree, assign]
    have same (β b) := apart (assign β x b) β (by grind [assign])
    refine ih (fun α => ?_) (fun α β h => by simp only [sumOut, closed _ _ (agree _ h)]) (apart.mono (by grind))
    have value (β) (near : Agree W α β) (live : B β ≠ 0) : sumOut W x A β * B β = sumOut W x g α := by
      have each (b) : g (assign α x b) = A (assign β x b) * B β := by
        have ⟨equal, witness⟩ := projects (assign α x b)
        by_cases zero : A (assign β x b) = 0
        · rw [zero, Rat.zero_mul]
          refine Decidable.byContradiction fun nonzero => ?_
          obtain ⟨γ, close, product⟩ := witness nonzero
          simp [← closed _ _ close, closed _ _ (agree b near), zero] at product
        · simpa [same, Rat.mul_eq_zero, eq_comm (a := g _), zero, live] using equal _ (agree b near)
      simp only [sumOut, each, Rat.add_mul, Rat.mul_assoc]
    refine ⟨fun β near product => value β near fun zero => by simp [zero] at product, fun nonzero => ?_⟩
    obtain ⟨b, positive⟩ : ∃ b, g (assign α x b) ≠ 0 := Classical.byContradiction fun zero => by
      simp only [not_exists, Decidable.not_not] at zero; simp [sumOut, zero, Rat.add_zero] at nonzero
    obtain ⟨β, near, product⟩ := (projects _).2 positive
    have back : Agree W α (assign β x (α x)) := fun v shown => by have := near v shown; unfold assign at *; split <;> simp_all
    exact ⟨_, back, fun zero => nonzero ((value _ back fun zero => by simp [← same β (α x), zero] at product).symm.trans zero)⟩

/-- 1 for any number but 0. -/
def cap (x : Rat) : Rat := if x = 0 then 0 else 1

theorem Projects.hidden {xs : List Nat} (projects : Projects W (fun α => cap (A α) * B α) g) (positive : ∀ α, 0 ≤ A α)
    (hidden : ∀ x ∈ xs, W x = none) (apart : Reads B (· ∉ xs)) : Projects W (fun α => cap (sumOver W xs A α) * B α) g := by
  induction xs generalizing A with
  | nil => exact projects
  | cons x _ ih =>
    have none := hidden x (by simp)
    have sum (β) : sumOut W x A β = A (assign β x true) + A (assign β x false) := by simp [sumOut, none]
    have same (β b) := apart (assign β x b) β (by grind [assign])
    have capped (β) : (∃ b, cap (sumOut W x A β) = cap (A (assign β x b))) ∧ (A β ≠ 0 → sumOut W x A β ≠ 0) := by
      have left := positive (assign β x true)
      have right := positive (assign β x false)
      have own : A (assign β x (β x)) = A β := congrArg A (funext fun v => by unfold assign; split <;> simp [*])
      rw [sum, Bool.exists_bool, ← own]
      clear ih projects positive hidden sum same own
      cases β x <;> grind [cap]
    refine ih (fun α => ⟨fun β near => ?_, fun nonzero => ?_⟩) (fun β => sum β ▸ Rat.add_nonneg (positive _) (positive _))
      (fun v member => hidden v (by simp [member])) (apart.mono (by simp))
    · obtain ⟨b, value⟩ := (capped β).1
      simpa only [value, same] using (projects α).1 (assign β x b) fun v shown => by
        rw [near v shown, assign, if_neg (by rintro rfl; simp [none] at shown)]
    · obtain ⟨β, near, product⟩ := (projects α).2 nonzero
      have live : A β ≠ 0 := fun zero => by simp [zero, cap] at product
      exact ⟨β, near, by simpa [cap, live, (capped β).2 live] using product⟩

/-- The product of a factor for each item. -/
def productOf {ι} (value : ι → Factor) (items : List ι) : Factor := fun α => (items.map (value · α)).prod

section
variable {ι : Type} {value : ι → Factor} {items : List ι}

@[simp] theorem productOf_nil (α) : productOf value [] α = 1 := rfl
@[simp] theorem productOf_cons (i α) : productOf value (i :: items) α = value i α * productOf value items α := rfl

theorem productOf_append (more α) : productOf value (items ++ more) α = productOf value items α * productOf value more α := by
  induction items <;> simp [Rat.mul_assoc, *]

theorem productOf_perm {others} (same : items.Perm others) (α) : productOf value items α = productOf value others α := by
  induction same <;> grind [productOf_cons]

theorem productOf_filter (p : ι → Bool) (items α) :
    productOf value items α = productOf value (items.filter p) α * productOf value (items.filter (!p ·)) α := by
  rw [← productOf_append, productOf_perm (List.filter_append_perm p items)]

theorem productOf_reads {V} (each : ∀ i ∈ items, Reads (value i) V) : Reads (productOf value items) V := by
  induction items with
  | nil => exact fun _ _ _ => rfl
  | cons i _ ih => exact (each i (by simp)).mul (ih (by grind))

theorem productOf_boolean {α} (each : ∀ i ∈ items, value i α = 0 ∨ value i α = 1) :
    productOf value items α = 0 ∨ productOf value items α = 1 := by
  induction items with
  | nil => simp
  | cons i _ ih => have := ih (by grind); have := each i (by simp); grind [productOf_cons]

end

noncomputable def clauseValue (c : Clause) : Factor := fun α => indicator (Satisfies α c)

def variablesOf (c : Clause) : List Nat := c.toList.map var

theorem clauseValue_reads (c) : Reads (clauseValue c) (· ∈ variablesOf c) := fun _ _ same =>
  congrArg indicator (propext (satisfies_congr fun l _ => same _ (by grind [variablesOf])))

theorem productOf_clauses (clauses α) : productOf clauseValue clauses α = indicator (Models clauses α) := by
  induction clauses with
  | nil => simp [indicator, Models]
  | cons c _ ih => rw [productOf_cons, ih]; unfold clauseValue indicator Models; grind

end Proved.Tables
