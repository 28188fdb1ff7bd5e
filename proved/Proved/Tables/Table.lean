import Proved.Tables.Keys

/-! Tables in their two forms, and the numbers in them. -/

namespace Proved.Tables

/-- `Nat` or `Int`. Lean keeps a `Nat` in a machine word up to 63 bits, and an `Int` only up to 31. -/
class Number (R : Type) where
  zero : R
  one : R
  isZero : R → Bool
  add : R → R → R
  mul : R → R → R
  toRat : R → Rat
  toRat_zero : toRat zero = 0
  toRat_one : toRat one = 1
  isZero_iff x : isZero x ↔ toRat x = 0
  toRat_add x y : toRat (add x y) = toRat x + toRat y
  toRat_mul x y : toRat (mul x y) = toRat x * toRat y

open Number

attribute [simp] toRat_zero toRat_one isZero_iff toRat_add toRat_mul

/-- Adding 0 or multiplying by 1 would copy a long number. -/
@[always_inline] instance : Number Nat where
  zero := 0
  one := 1
  isZero x := x == 0
  add x y := if x = 0 then y else if y = 0 then x else x + y
  mul x y := if x = 1 then y else if y = 1 then x else if y = 0 then 0 else x * y
  toRat x := x
  toRat_zero := rfl
  toRat_one := rfl
  isZero_iff := by simp
  toRat_add x y := by rw [← Rat.natCast_add]; congr 1; grind
  toRat_mul x y := by rw [← Rat.natCast_mul]; congr 1; grind

@[always_inline] instance : Number Int where
  zero := 0
  one := 1
  isZero x := x == 0
  add x y := if x = 0 then y else if y = 0 then x else x + y
  mul x y := if x = 1 then y else if y = 1 then x else if y = 0 then 0 else x * y
  toRat x := x
  toRat_zero := rfl
  toRat_one := rfl
  isZero_iff := by simp
  toRat_add x y := by rw [← Rat.intCast_add]; congr 1; grind
  toRat_mul x y := by rw [← Rat.intCast_mul]; congr 1; grind

/-- The weights of each shown variable, scaled to integers. -/
abbrev Scaled (R : Type) := Nat → Option (R × R)

/-- Keys with their numbers. -/
abbrev Rows (R : Type) := List (Nat × R)

inductive Cells (R : Type) where
  /-- A number for each key, with the slots `place variables`. -/
  | dense (values : Array R)
  /-- The keys have the slots that all sparse tables share. A missing key has the number 0. -/
  | sparse (rows : Rows R)

structure Table (R : Type) where
  variables : List Nat
  /-- It was made by a hidden step, so it has only the values 0 and 1. -/
  isBoolean : Bool
  cells : Cells R

variable {R : Type} [Number R] {slot : Nat → Nat}

def Scaled.weights (U : Scaled R) : Weights := fun v => (U v).map fun w => (toRat w.1, toRat w.2)

@[inline] def Scaled.pair (U : Scaled R) (v : Nat) : R × R := (U v).getD (one, one)

theorem Scaled.sumOut_eq (U : Scaled R) (x A α) :
    sumOut U.weights x A α = toRat (U.pair x).1 * A (assign α x true) + toRat (U.pair x).2 * A (assign α x false) := by
  cases found : U x <;> simp [sumOut, weights, pair, found]

/-- What a step keeps of a sum. -/
@[inline] def settle (isHidden : Bool) (x : R) : R := if isHidden && !isZero x then one else x

theorem toRat_settle (isHidden) (x : R) : toRat (settle isHidden x) = if isHidden then cap (toRat x) else toRat x := by
  have := isZero_iff x
  have := toRat_one (R := R)
  grind [settle, cap]

def Rows.get : Rows R → Nat → Rat
  | [], _ => 0
  | (row, x) :: others, wanted => (if row = wanted then toRat x else 0) + Rows.get others wanted

/-- Every row is the key of an assignment to the variables. -/
def Rows.Over (rows : Rows R) (slot : Nat → Nat) (V : List Nat) : Prop := ∀ row ∈ rows, ∃ α, row.1 = key slot V α

def Table.value (slot : Nat → Nat) (t : Table R) : Factor := fun α =>
  match t.cells with
  | .dense values => toRat (values.getD (key (place t.variables) t.variables α) zero)
  | .sparse rows => rows.get (key slot t.variables α)

theorem Table.value_reads (t : Table R) : Reads (t.value slot) (· ∈ t.variables) := fun _ _ same => by
  simp only [value, key_reads same]

structure Table.Valid (t : Table R) (slot : Nat → Nat) : Prop where
  distinct : t.variables.Nodup
  separates : Separates slot t.variables
  rows : ∀ rows, t.cells = .sparse rows → rows.Over slot t.variables

@[specialize] def scatter (moves : List (Nat × Nat)) (values : Array R) : Rows R → Array R
  | [] => values
  | (row, x) :: others => scatter moves (values.modify (move row moves) (add · x)) others

@[specialize] def Table.toArray (slot : Nat → Nat) (t : Table R) : Array R :=
  match t.cells with
  | .dense values => values
  | .sparse rows => scatter (movesOf slot (place t.variables) t.variables) (.replicate (2 ^ t.variables.length) zero) rows

theorem Table.Valid.toArray {t : Table R} (valid : t.Valid slot) (α) :
    toRat ((t.toArray slot).getD (key (place t.variables) t.variables α) zero) = t.value slot α := by
  obtain ⟨V, _, _ | rows⟩ := t
  · rfl
  have below : key (place V) V α < 2 ^ V.length := key_lt fun _ => place_lt
  have sum (rows : Rows R) (over : rows.Over slot V) (values : Array R) (size : values.size = 2 ^ V.length) :
      toRat ((scatter (movesOf slot (place V) V) values rows).getD (key (place V) V α) zero) =
        toRat (values.getD (key (place V) V α) zero) + rows.get (key slot V α) := by
    induction rows generalizing values with
    | nil => simp [scatter, Rows.get, Rat.add_zero]
    | cons row _ ih =>
      obtain ⟨row, x⟩ := row
      obtain ⟨β, rfl⟩ : ∃ β, row = _ := over _ List.mem_cons_self
      rw [scatter, ih (fun r member => over r (by simp [member])) _ (by simpa), move_key valid.separates fun _ => id]
      simp [Rows.get, size, below, Array.getElem_modify, key_eq_iff (place_separates V), key_eq_iff valid.separates]
      split <;> simp [Rat.add_assoc, Rat.zero_add]
  simp only [Table.toArray, value]
  rw [sum rows (valid.rows _ rfl) _ (by simp)]
  simp [below, Rat.zero_add]

/-- Puts the first cells that are not 0 before some rows. -/
@[specialize] def gather (mover : Mover) (values : Array R) (rows : Rows R) : Nat → Rows R
  | 0 => rows
  | i + 1 =>
    let x := values.getD i zero
    gather mover values (if isZero x then rows else (mover.apply i, x) :: rows) i

@[specialize] def Table.toRows (slot : Nat → Nat) (t : Table R) : Rows R :=
  match t.cells with
  | .dense values =>
    gather (.of t.variables.length (movesOf (place t.variables) slot t.variables)) values [] (2 ^ t.variables.length)
  | .sparse rows => rows

theorem Table.Valid.toRows {t : Table R} (valid : t.Valid slot) (α) :
    (t.toRows slot).Over slot t.variables ∧ (t.toRows slot).get (key slot t.variables α) = t.value slot α := by
  obtain ⟨V, _, values | rows⟩ := t
  case sparse => exact ⟨valid.rows _ rfl, rfl⟩
  have below : key (place V) V α < 2 ^ V.length := key_lt fun _ => place_lt
  have sum (n) (bound : n ≤ 2 ^ V.length) (rows : Rows R) (over : rows.Over slot V) :
      (gather (.of V.length (movesOf (place V) slot V)) values rows n).Over slot V ∧
      (gather (.of V.length (movesOf (place V) slot V)) values rows n).get (key slot V α) =
        (if key (place V) V α < n then toRat (values.getD (key (place V) V α) zero) else 0) + rows.get (key slot V α) := by
    induction n generalizing rows with
    | zero => simp [gather, over, Rat.zero_add]
    | succ i ih =>
      obtain ⟨β, rfl⟩ := place_onto (V := V) valid.distinct bound
      have same : key slot V β = key slot V α ↔ key (place V) V β = key (place V) V α := by
        rw [key_eq_iff (place_separates V), key_eq_iff valid.separates]
      simp only [gather, Mover.apply_of bound, move_key (place_separates V) fun _ => id, isZero_iff]
      refine (ih (by omega) _ ?_).imp_right fun sum => sum.trans ?_
      · split
        · exact over
        · exact List.forall_mem_cons.mpr ⟨⟨β, rfl⟩, over⟩
      · generalize key (place V) V β = i, key (place V) V α = j at same
        grind [Rows.get]
  simpa [Table.toRows, value, below, Rows.get, Rat.add_zero] using sum _ (Nat.le_refl _) [] (by simp [Rows.Over])

/-- What a step works on. -/
structure Bag where
  eliminated : List Nat
  kept : List Nat
  isHidden : Bool

def Bag.variables (bag : Bag) : List Nat := bag.kept ++ bag.eliminated

def isInside (V U : List Nat) : Bool := U.all V.contains

@[simp] theorem isInside_iff {V U} : isInside V U ↔ ∀ v ∈ U, v ∈ V := by simp [isInside]

noncomputable def factorOf (slot : Nat → Nat) (tables : List (Table R)) (clauses : List Clause) : Factor := fun α =>
  productOf clauseValue clauses α * productOf (Table.value slot) tables α

theorem factorOf_reads {tables : List (Table R)} {clauses V} (inTables : ∀ t ∈ tables, ∀ v ∈ t.variables, V v)
    (inClauses : ∀ c ∈ clauses, ∀ v ∈ variablesOf c, V v) : Reads (factorOf slot tables clauses) V :=
  (productOf_reads fun c member => (clauseValue_reads c).mono (inClauses c member)).mul
    (productOf_reads fun t member => t.value_reads.mono (inTables t member))

theorem factorOf_boolean {tables : List (Table R)} {clauses α} (each : ∀ t ∈ tables, t.value slot α = 0 ∨ t.value slot α = 1) :
    factorOf slot tables clauses α = 0 ∨ factorOf slot tables clauses α = 1 := by
  rw [factorOf, productOf_clauses, indicator]
  split <;> simp [productOf_boolean each]

/-- The table is what a step makes of a product. -/
structure Table.Sums (t : Table R) (slot : Nat → Nat) (W : Weights) (bag : Bag) (A : Factor) : Prop where
  valid : t.Valid slot
  isBoolean : t.isBoolean = bag.isHidden
  value α : t.value slot α = if bag.isHidden then cap (sumOver W bag.eliminated A α) else sumOver W bag.eliminated A α

end Proved.Tables
