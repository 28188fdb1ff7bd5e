import Proved.Tables.Columns

/-! Tables in their two forms. -/

namespace Proved.Tables

open Number

inductive Cells (R : Type) where
  /-- A number for each key, with the slots `place variables`. -/
  | dense (values : Array R)
  /-- The keys have the slots that all sparse tables share. -/
  | sparse (columns : Columns R)

structure Table (R : Type) where
  variables : List Nat
  /-- It was made by a hidden step, so it has only the values 0 and 1. -/
  isBoolean : Bool
  cells : Cells R

variable {R : Type} [Number R] {slot : Nat → Nat}

def Table.value (slot : Nat → Nat) (t : Table R) : Factor := fun α =>
  match t.cells with
  | .dense values => toRat (values.getD (key (place t.variables) t.variables α) zero)
  | .sparse columns => columns.rows.get (key slot t.variables α)

theorem Table.value_reads (t : Table R) : Reads (t.value slot) (· ∈ t.variables) := fun _ _ same => by
  simp only [value, key_reads same]

structure Table.Valid (t : Table R) (slot : Nat → Nat) : Prop where
  distinct : t.variables.Nodup
  separates : Separates slot t.variables
  rows : ∀ columns, t.cells = .sparse columns → columns.rows.Over slot t.variables

@[specialize] def Table.toArray (slot : Nat → Nat) (t : Table R) : Array R :=
  match t.cells with
  | .dense values => values
  | .sparse columns =>
    let moves := movesOf slot (place t.variables) t.variables
    columns.fold (fun values row x => values.modify (move row moves) (add · x)) (.replicate (2 ^ t.variables.length) zero)
      columns.keys.size

theorem Table.Valid.toArray {t : Table R} (valid : t.Valid slot) (α) :
    toRat ((t.toArray slot).getD (key (place t.variables) t.variables α) zero) = t.value slot α := by
  obtain ⟨V, _, _ | columns⟩ := t
  · rfl
  have below : key (place V) V α < 2 ^ V.length := key_lt fun _ => place_lt
  have sum (rows : Rows R) (over : rows.Over slot V) (values : Array R) (size : values.size = 2 ^ V.length) :
      toRat ((rows.foldl (fun values row => values.modify (move row.1 (movesOf slot (place V) V)) (add · row.2)) values).getD
        (key (place V) V α) zero) =
        toRat (values.getD (key (place V) V α) zero) + rows.get (key slot V α) := by
    induction rows generalizing values with
    | nil => simp [Rows.get, Rat.add_zero]
    | cons row _ ih =>
      obtain ⟨row, x⟩ := row
      obtain ⟨β, rfl⟩ : ∃ β, row = _ := over _ List.mem_cons_self
      rw [List.foldl_cons, ih (fun r member => over r (by simp [member])) _ (by simpa), move_key valid.separates fun _ => id]
      simp [Rows.get, size, below, Array.getElem_modify, key_eq_iff (place_separates V), key_eq_iff valid.separates]
      split <;> simp [Rat.add_assoc, Rat.zero_add]
  simp only [Table.toArray, value, Columns.fold_eq]
  rw [← Columns.rows, sum columns.rows (valid.rows _ rfl) _ (by simp)]
  simp [below, Rat.zero_add]

/-- Adds a row for each of the first cells that is not 0. -/
@[specialize] def gather (mover : Mover) (values : Array R) (columns : Columns R) : Nat → Columns R
  | 0 => columns
  | i + 1 =>
    let x := values.getD i zero
    gather mover values (if isZero x then columns else columns.push (mover.apply i) x) i

@[specialize] def Table.toColumns (slot : Nat → Nat) (t : Table R) : Columns R :=
  match t.cells with
  | .dense values =>
    gather (.of t.variables.length (movesOf (place t.variables) slot t.variables)) values .empty (2 ^ t.variables.length)
  | .sparse columns => columns

theorem Table.Valid.toColumns {t : Table R} (valid : t.Valid slot) (α) :
    (t.toColumns slot).rows.Over slot t.variables ∧ (t.toColumns slot).rows.get (key slot t.variables α) = t.value slot α := by
  obtain ⟨V, _, values | _⟩ := t
  case sparse => exact ⟨valid.rows _ rfl, rfl⟩
  have below : key (place V) V α < 2 ^ V.length := key_lt fun _ => place_lt
  have sum (n) (bound : n ≤ 2 ^ V.length) (columns : Columns R) (over : columns.rows.Over slot V) :
      (gather (.of V.length (movesOf (place V) slot V)) values columns n).rows.Over slot V ∧
      (gather (.of V.length (movesOf (place V) slot V)) values columns n).rows.get (key slot V α) =
        (if key (place V) V α < n then toRat (values.getD (key (place V) V α) zero) else 0) +
          columns.rows.get (key slot V α) := by
    induction n generalizing columns with
    | zero => simp [gather, over, Rat.zero_add]
    | succ i ih =>
      obtain ⟨β, rfl⟩ := place_onto (V := V) valid.distinct bound
      have same : key slot V β = key slot V α ↔ key (place V) V β = key (place V) V α := by
        rw [key_eq_iff (place_separates V), key_eq_iff valid.separates]
      simp only [gather, Mover.apply_of bound, move_key (place_separates V) fun _ => id, isZero_iff]
      refine (ih (by omega) _ ?_).imp_right fun sum => sum.trans ?_
      · split
        · exact over
        · rw [Columns.rows_push]; exact List.forall_mem_cons.mpr ⟨⟨β, rfl⟩, over⟩
      · generalize key (place V) V β = i, key (place V) V α = j at same
        grind [Rows.get, Columns.rows_push]
  simpa [Table.toColumns, value, below, Rows.get, Rat.add_zero] using sum _ (Nat.le_refl _) .empty (by simp [Rows.Over])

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
