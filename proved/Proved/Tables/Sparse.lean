import Proved.Tables.Collector
import Proved.Tables.Index
import Proved.Tables.Order

/-! A sparse step: each row is extended, tested and summed out in one pass, so that only the new table is stored. -/

namespace Proved.Tables

open Number

/-- What happens to a row and its number, until they are added to the new table. -/
inductive Pass (R : Type) where
  | collect
  | join (index : Index R) (next : Pass R)
  | test (mask pattern : Nat) (next : Pass R)
  | drop (others : Nat) (ifTrue ifFalse : R) (next : Pass R)

variable {R : Type} [Number R] {slot : Nat → Nat}

@[specialize] def Pass.run (row : Nat) (x : R) (sums : Collector R) : Pass R → Collector R
  | .collect => sums.add row x
  | .join index next => index.fold row (fun sums other y => next.run (row ||| other) (mul x y) sums) sums
  | .test mask pattern next => if row &&& mask = pattern then sums else next.run row x sums
  | .drop others ifTrue ifFalse next =>
    let rest := row &&& others
    next.run rest (mul x (if rest = row then ifFalse else ifTrue)) sums

/-- The factor that one row stands for. -/
def point (V : List Nat) (β : Assignment) (x : Rat) : Factor := fun α => if ∀ v ∈ V, β v = α v then x else 0

/-- A change to the table over `kept` adds this factor to it. -/
def Adds (slot : Nat → Nat) (kept : List Nat) (change : Collector R → Collector R) (A : Factor) : Prop :=
  ∀ sums, sums.columns.rows.Over slot kept → (change sums).columns.rows.Over slot kept ∧
    ∀ α, (change sums).columns.rows.get (key slot kept α) = sums.columns.rows.get (key slot kept α) + A α

theorem Adds.congr {kept A B} {change : Collector R → _} (adds : Adds slot kept change A) (same : ∀ α, A α = B α) :
    Adds slot kept change B := funext same ▸ adds

theorem Adds.nothing {kept W xs} {A : Factor} (zero : ∀ α, A α = 0) :
    Adds (R := R) slot kept (fun sums => sums) (sumOver W xs A) :=
  fun _ over => ⟨over, fun α => by rw [funext zero, sumOver_zero, Rat.add_zero]⟩

/-- The pass multiplies a row over `V` by `A`, and sums over `xs`. -/
def Pass.Computes (pass : Pass R) (slot : Nat → Nat) (W : Weights) (kept xs V : List Nat) (A : Factor) : Prop :=
  ∀ β x, Adds slot kept (pass.run (key slot V β) x) (sumOver W xs fun α => point V β (toRat x) α * A α)

variable {W : Weights} {kept xs V : List Nat} {A : Factor} {next : Pass R}

def Pass.drops (U : Scaled R) (slot : Nat → Nat) (kept V : List Nat) : List Nat → Outcome (Pass R)
  | [] => do
    demand (isInside V kept && isInside kept V) "a step's table lacks a variable of its bag"
    return .collect
  | x :: others => do
    demand (V.contains x) "a step lacks one of its own variables"
    let rest := V.filter (· != x)
    return .drop (mask slot rest) (U.pair x).1 (U.pair x).2 (← drops U slot kept rest others)

theorem Pass.drops_computes (U : Scaled R) (separates : Separates slot V) :
    Ensures (drops U slot kept V xs) (·.Computes slot U.weights kept xs V fun _ => 1) := by
  induction xs generalizing V with
  | nil =>
    refine .demand fun same => .pure fun β x sums over => ?_
    simp only [Bool.and_eq_true, isInside_iff] at same
    have equal (α) : key slot kept α = key slot V α := key_congr (by grind)
    have ⟨over, sum⟩ := sums.add_spec over β x
    simp only [run, sumOver, point, ← key_eq_iff separates, ← equal, Rat.mul_one]
    exact ⟨over, fun _ => sum _⟩
  | cons v others ih =>
    have inside : ∀ u ∈ V.filter (· != v), u ∈ V := by grind
    refine .demand fun member => (ih (separates.mono inside)).bind fun next computes => .pure fun β x => ?_
    have member : v ∈ V := by simpa using member
    have isFalse : key slot (V.filter (· != v)) β = key slot V β ↔ β v = false := by
      rw [key_congr (V := V) (β := assign β v false) (by grind [assign]), key_eq_iff separates]; grind [assign]
    simp only [run, key_and separates inside, isFalse, sumOver]
    refine (computes β _).congr (congrFun (congrArg _ (funext fun α => ?_)))
    have each (b) : (∀ u ∈ V, β u = assign α v b u) ↔ β v = b ∧ ∀ u ∈ V.filter (· != v), β u = α u := by grind [assign]
    simp only [U.sumOut_eq, point, each]
    by_cases same : ∀ u ∈ V.filter (· != v), β u = α u
    · cases β v <;> simp only [eq_true same] <;> simp <;> grind
    · simp only [eq_false same]; simp [Rat.add_zero]

def Pass.after (next : Pass R) (slot : Nat → Nat) (clauses : List Clause) : Pass R :=
  clauses.foldr (fun c => let (mask, pattern) := testOf slot c; .test mask pattern) next

theorem Pass.Computes.after (computes : next.Computes slot W kept xs V A) (separates : Separates slot V) {clauses}
    (inside : ∀ c ∈ clauses, ∀ v ∈ variablesOf c, v ∈ V) :
    (next.after slot clauses).Computes slot W kept xs V fun α => productOf clauseValue clauses α * A α := by
  induction clauses with
  | nil => simpa [Pass.after]
  | cons c _ ih =>
    intro β x
    have same (α) (agree : ∀ v ∈ V, β v = α v) := clauseValue_reads c β α fun v member => agree v (inside c (by simp) v member)
    have value := testOf_spec (α := β) separates (inside c (by simp))
    simp only [Pass.after, List.foldr_cons, run, productOf_cons]
    split at value <;> rename_i test <;> simp only [test, if_true, if_false]
    · exact .nothing (by grind [point])
    · exact (ih (by grind) β x).congr (congrFun (congrArg _ (funext (by grind [point]))))

theorem Pass.Computes.join {T : List Nat} {columns : Columns R}
    (computes : next.Computes slot W kept xs (V ++ T.filter (!V.contains ·)) A)
    (separates : Separates slot (V ++ T)) (over : columns.rows.Over slot T) :
    (Pass.join (.of (mask slot (T.filter V.contains)) columns) next).Computes slot W kept xs V
      fun α => columns.rows.get (key slot T α) * A α := by
  intro β x
  have inT : Separates slot T := separates.mono (by grind)
  have fits (γ) : key slot T γ &&& mask slot (T.filter V.contains) = key slot V β &&& mask slot (T.filter V.contains) ↔
      ∀ v ∈ T, v ∈ V → γ v = β v := by
    rw [key_and inT (by grind), key_and (separates.mono (by grind)) (by grind), key_eq_iff (inT.mono (by grind))]; simp
  have all (found : Rows R) (fitting : ∀ row ∈ found, ∃ γ, row.1 = key slot T γ ∧ ∀ v ∈ T, v ∈ V → γ v = β v) :
      Adds slot kept (found.foldl fun sums other => next.run (key slot V β ||| other.1) (mul x other.2) sums)
        (sumOver W xs fun α => point V β (toRat x) α * (found.get (key slot T α) * A α)) := by
    induction found with
    | nil => exact .nothing (by simp [Rows.get])
    | cons first _ ih =>
      obtain ⟨row, y⟩ := first
      obtain ⟨γ, (rfl : row = _), agree⟩ := fitting _ List.mem_cons_self
      let δ : Assignment := fun v => if v ∈ V then β v else γ v
      have joined : key slot V β ||| key slot T γ = key slot (V ++ T.filter (!V.contains ·)) δ := by
        rw [key_reads (V := V) (β := δ) (by grind), key_reads (V := T) (β := δ) (by grind), ← key_append]
        exact key_congr (by grind)
      intro sums over
      have ⟨over, one⟩ := computes δ (mul x y) sums over
      have ⟨over, rest⟩ := ih (fun row member => fitting row (by simp [member])) _ over
      simp only [List.foldl_cons, joined]
      refine ⟨over, fun α => ?_⟩
      rw [rest, one, Rat.add_assoc, ← sumOver_add]
      congr 2; funext α
      have both : (∀ v ∈ V ++ T.filter (!V.contains ·), δ v = α v) ↔ (∀ v ∈ V, β v = α v) ∧ key slot T γ = key slot T α := by
        rw [key_eq_iff inT]; simp only [List.forall_mem_append, List.mem_filter, δ]; clear ih fitting fits one rest; grind
      simp only [point, both, Rows.get, toRat_mul]
      by_cases left : ∀ v ∈ V, β v = α v <;> by_cases right : key slot T γ = key slot T α <;>
        simp only [left, eq_true left, right] <;> simp [Rat.add_zero, Rat.zero_add, Rat.mul_add, Rat.add_mul, Rat.mul_assoc]
  rw [show (Pass.join _ next).run (key slot V β) x = _ from funext fun _ => Index.fold_of ..]
  refine (all _ fun row member => ?_).congr (congrFun (congrArg _ (funext fun α => ?_)))
  · have ⟨member, fit⟩ := List.mem_filter.mp member
    obtain ⟨γ, same⟩ := over row member
    exact ⟨γ, same, (fits γ).mp (by simpa [same] using fit)⟩
  · unfold point
    split
    next agree =>
      rw [columns.rows.get_filter (· &&& mask slot (T.filter V.contains) = key slot V β &&& mask slot (T.filter V.contains))
        (decide_eq_true ((fits α).mpr fun v _ member => (agree v member).symm))]
    · simp

/-- The pass for rows over `V`. Each clause is tested as soon as its variables have values. -/
@[specialize] def Pass.of (U : Scaled R) (slot : Nat → Nat) (bag : Bag) (V : List Nat) (clauses : List Clause) :
    List (Table R) → Outcome (Pass R)
  | [] => do
    demand (clauses.all (isInside V <| variablesOf ·)) "a step lacks a variable of one of its clauses"
    return (← drops U slot bag.kept V bag.eliminated).after slot clauses
  | t :: others => do
    let clauses := clauses.partition (isInside V <| variablesOf ·)
    let next ← Pass.of U slot bag (V ++ t.variables.filter (!V.contains ·)) clauses.2 others
    return (Pass.join (.of (mask slot (t.variables.filter V.contains)) (t.toColumns slot)) next).after slot clauses.1

theorem Pass.of_computes (U : Scaled R) {bag : Bag} {tables clauses} (separates : Separates slot bag.variables)
    (inBag : ∀ v ∈ V, v ∈ bag.variables) (inTables : ∀ t ∈ tables, Table.Valid t slot ∧ ∀ v ∈ t.variables, v ∈ bag.variables) :
    Ensures (Pass.of U slot bag V clauses tables)
      (·.Computes slot U.weights bag.kept bag.eliminated V (factorOf slot tables clauses)) := by
  induction tables generalizing V clauses with
  | nil =>
    exact .demand fun inside => (drops_computes U (separates.mono inBag)).bind fun _ computes =>
      .pure (computes.after (separates.mono inBag) (by simpa using inside))
  | cons t others ih =>
    have ⟨valid, inside⟩ := inTables t (by simp)
    refine (ih (by grind) (by grind)).bind fun _ computes => .pure ?_
    have := (computes.join (separates.mono (by grind)) (valid.toColumns fun _ => true).1).after (separates.mono inBag)
      (clauses := (clauses.partition (isInside V <| variablesOf ·)).1) (by simp)
    refine cast (congrArg _ (funext fun α => ?_)) this
    simp only [factorOf, (valid.toColumns α).2, productOf_filter (isInside V <| variablesOf ·) clauses, productOf_cons,
      List.partition_eq_filter_filter, Function.comp_def]
    grind

/-- The factor 1 over one variable. To join it is to try both values. -/
def Table.both (v : Nat) : Table R := ⟨[v], true, .dense #[one, one]⟩

theorem Table.value_both (v α) : (both v : Table R).value slot α = 1 := by
  cases value : α v <;> simp [Table.value, both, key, place, value]

@[specialize] def sparse (U : Scaled R) (slot : Nat → Nat) (bag : Bag) (tables : List (Table R)) (clauses : List Clause) :
    Outcome (Table R) := do
  -- A table of one variable rules out next to nothing, so it comes last.
  let wide := tables.filter (·.variables.length > 1)
  let narrow := tables.filter fun t => !decide (t.variables.length > 1)
  let added := (additions bag wide clauses).filter bag.variables.contains
  let pass ← Pass.of U slot bag [] clauses (joinOrder wide ++ (added.map .both ++ narrow))
  return ⟨bag.kept, bag.isHidden, .sparse (← (pass.run 0 one .empty).finish bag.isHidden)⟩

theorem sparse_sums (U : Scaled R) {bag : Bag} {tables clauses} (distinct : bag.variables.Nodup)
    (separates : Separates slot bag.variables)
    (inTables : ∀ t ∈ tables, Table.Valid t slot ∧ ∀ v ∈ t.variables, v ∈ bag.variables) :
    Ensures (sparse U slot bag tables clauses) (·.Sums slot U.weights bag (factorOf slot tables clauses)) := by
  refine (Pass.of_computes U separates (by simp) fun t member => ?_).bind fun pass computes => ?_
  · simp only [List.mem_append, (joinOrder_perm _).mem_iff] at member
    obtain member | member | member := member
    · exact inTables t (List.mem_filter.mp member).1
    · obtain ⟨v, member, rfl⟩ := List.mem_map.mp member
      exact ⟨⟨by simp [Table.both], by simp [Table.both, Separates], nofun⟩, by grind [Table.both]⟩
    · exact inTables t (List.mem_filter.mp member).1
  have ones (added : List Nat) (α) : productOf (Table.value slot) (added.map (Table.both (R := R))) α = 1 := by
    induction added <;> simp [Table.value_both, *]
  have ⟨over, sum⟩ := (computes (fun _ => true) one).congr (B := sumOver U.weights bag.eliminated (factorOf slot tables clauses))
    (congrFun (congrArg _ (funext fun α => by
      simp [point, factorOf, productOf_append, ones, productOf_perm (joinOrder_perm _), ← productOf_filter])))
    .empty (by simp [Collector.empty, Rows.Over])
  refine (Collector.finish_spec over).bind fun columns ⟨over, value⟩ => .pure ?_
  refine ⟨⟨(List.nodup_append.mp distinct).1, separates.mono fun _ => List.mem_append_left _, ?_⟩, rfl, fun α => ?_⟩
  · rintro _ ⟨⟩; exact over
  · exact (value _).trans (by rw [(sum α).trans (Rat.zero_add _)])

end Proved.Tables
