import Proved.Outcome
import Proved.Tables.Table

/-! A dense step: for each row of the new table, nested sums over the step's variables. -/

namespace Proved.Tables

open Number

/-- Computes a number from a row. Each clause and each table stands as early as its variables have values. -/
inductive Nest (R : Type) where
  | one
  | test (mask pattern : Nat) (next : Nest R)
  | times (mover : Mover) (values : Array R) (next : Nest R)
  | sum (bit : Nat) (ifTrue ifFalse : R) (next : Nest R)

variable {R : Type} [Number R] {slot : Nat → Nat}

@[specialize] def Nest.eval (row : Nat) : Nest R → R
  | .one => Number.one
  | .test mask pattern next => if row &&& mask = pattern then zero else next.eval row
  | .times mover values next =>
    let x := values.getD (mover.apply row) zero
    if isZero x then zero else mul x (next.eval row)
  | .sum bit ifTrue ifFalse next => add (mul ifFalse (next.eval row)) (mul ifTrue (next.eval (bit ||| row)))

/-- Puts factors before a nest. -/
@[specialize] def Nest.after (next : Nest R) (slot : Nat → Nat) (bag : List Nat) (tables : List (Table R))
    (clauses : List Clause) : Nest R :=
  let times t := Nest.times (.of bag.length (movesOf (place bag) (place t.variables) t.variables)) (Table.toArray slot t)
  clauses.foldr (fun c => let (mask, pattern) := testOf (place bag) c; .test mask pattern) (tables.foldr times next)

theorem Nest.eval_after (next : Nest R) {bag V tables clauses} (inBag : ∀ v ∈ V, v ∈ bag)
    (inTables : ∀ t ∈ tables, Table.Valid t slot ∧ ∀ v ∈ t.variables, v ∈ V)
    (inClauses : ∀ c ∈ clauses, ∀ v ∈ variablesOf c, v ∈ V) (α) :
    toRat ((next.after slot bag tables clauses).eval (key (place bag) V α)) =
      factorOf slot tables clauses α * toRat (next.eval (key (place bag) V α)) := by
  have separates := (place_separates bag).mono inBag
  simp only [after, factorOf]
  induction clauses with
  | cons c _ ih =>
    simp only [List.foldr_cons, eval, productOf_cons, testOf_spec separates (inClauses c (by simp))]
    split <;> simp [ih fun c member => inClauses c (by simp [member])]
  | nil =>
    induction tables with
    | nil => simp
    | cons t _ ih =>
      have ⟨valid, inside⟩ := inTables t (by simp)
      have := ih fun t member => inTables t (by simp [member])
      simp only [List.foldr_cons, List.foldr_nil, eval, productOf_cons, move_key separates inside, isZero_iff, valid.toArray,
        Mover.apply_of (key_lt fun v member => place_lt (inBag v member)), apply_ite toRat, toRat_mul, toRat_zero] at this ⊢
      grind

/-- The nest for rows over `V`, which sums over the variables of the list from the outermost. -/
@[specialize] def Nest.of (U : Scaled R) (slot : Nat → Nat) (bag V : List Nat) (tables : List (Table R))
    (clauses : List Clause) : List Nat → Nest R
  | [] => Nest.one.after slot bag tables clauses
  | x :: inner =>
    let tables := tables.partition (isInside V ·.variables)
    let clauses := clauses.partition (isInside V <| variablesOf ·)
    let next := Nest.of U slot bag (x :: V) tables.2 clauses.2 inner
    (Nest.sum (2 ^ place bag x) (U.pair x).1 (U.pair x).2 next).after slot bag tables.1 clauses.1

theorem Nest.eval_of (U : Scaled R) {bag V xs tables clauses} (inBag : ∀ v ∈ V ++ xs, v ∈ bag) (distinct : (V ++ xs).Nodup)
    (inTables : ∀ t ∈ tables, Table.Valid t slot ∧ ∀ v ∈ t.variables, v ∈ V ++ xs)
    (inClauses : ∀ c ∈ clauses, ∀ v ∈ variablesOf c, v ∈ V ++ xs) (α) :
    toRat ((Nest.of U slot bag V tables clauses xs).eval (key (place bag) V α)) =
      sumOver U.weights xs.reverse (factorOf slot tables clauses) α := by
  induction xs generalizing V tables clauses α with
  | nil =>
    rw [List.append_nil] at inBag inTables inClauses
    simp [of, eval_after _ inBag inTables inClauses, eval, sumOver]
  | cons x inner ih =>
    have split : factorOf slot tables clauses = fun α =>
        factorOf slot (tables.filter (isInside V ·.variables)) (clauses.filter (isInside V <| variablesOf ·)) α *
        factorOf slot (tables.filter (!isInside V ·.variables)) (clauses.filter fun c => !isInside V (variablesOf c)) α := by
      funext α
      rw [factorOf, productOf_filter (isInside V ·.variables) tables, productOf_filter (isInside V <| variablesOf ·) clauses]
      simp only [factorOf]; grind
    have fresh : ∀ v ∈ V, v ∉ x :: inner := by grind
    have row (b) : key (place bag) (x :: V) (assign α x b) =
        if b then 2 ^ place bag x ||| key (place bag) V α else key (place bag) V α := by
      rw [key, key_reads (α := assign α x b) (β := α) (by grind [assign])]; simp [assign]
    have each (b) := ih (V := x :: V) (tables := tables.filter (!isInside V ·.variables))
      (clauses := clauses.filter fun c => !isInside V (variablesOf c)) (by grind) (List.perm_middle.nodup_iff.mp distinct)
      (by grind) (by grind) (assign α x b)
    simp only [of, List.partition_eq_filter_filter, Function.comp_def]
    rw [eval_after _ (by grind) (by grind [isInside_iff]) (by grind [isInside_iff]), split,
      sumOver_mul (factorOf_reads (by grind [isInside_iff]) (by grind [isInside_iff]))]
    simp [eval, sumOver_append, sumOver, U.sumOut_eq, ← each, row, Rat.add_comm]

@[specialize] def dense (U : Scaled R) (slot : Nat → Nat) (bag : Bag) (tables : List (Table R)) (clauses : List Clause) :
    Table R :=
  let nest := Nest.of U slot bag.variables bag.kept tables clauses bag.eliminated.reverse
  ⟨bag.kept, bag.isHidden, .dense (.ofFn (n := 2 ^ bag.kept.length) fun row => settle bag.isHidden (nest.eval row))⟩

theorem dense_sums (U : Scaled R) {bag : Bag} {tables clauses} (distinct : bag.variables.Nodup)
    (separates : Separates slot bag.variables)
    (inTables : ∀ t ∈ tables, Table.Valid t slot ∧ ∀ v ∈ t.variables, v ∈ bag.variables)
    (inClauses : ∀ c ∈ clauses, ∀ v ∈ variablesOf c, v ∈ bag.variables) :
    (dense U slot bag tables clauses).Sums slot U.weights bag (factorOf slot tables clauses) := by
  refine ⟨⟨(List.nodup_append.mp distinct).1, separates.mono fun _ => List.mem_append_left _, nofun⟩, rfl, fun α => ?_⟩
  have order : (bag.kept ++ bag.eliminated.reverse).Perm bag.variables := (List.reverse_perm _).append_left _
  have sum := Nest.eval_of (slot := slot) U (fun _ => order.mem_iff.mp) (order.nodup_iff.mpr distinct)
    (by simpa only [order.mem_iff] using inTables) (by simpa only [order.mem_iff] using inClauses) α
  have same : key (place bag.variables) bag.kept α = key (place bag.kept) bag.kept α :=
    bits_ext fun i => by simp only [testBit_key, place, Bag.variables, List.idxOf_append]; grind
  have below : key (place bag.kept) bag.kept α < 2 ^ bag.kept.length := key_lt fun _ => place_lt
  rw [same, List.reverse_reverse] at sum
  simp [dense, Table.value, below, toRat_settle, sum]

end Proved.Tables
