import Proved.Tables.Keys
import Proved.Tables.Number

/-! The rows of a sparse table: a list in the proofs, and two arrays in memory. -/

namespace Proved.Tables

open Number

/-- Keys with their numbers. A missing key has the number 0, and the numbers of a repeated key add up. -/
abbrev Rows (R : Type) := List (Nat × R)

structure Columns (R : Type) where
  keys : Array Nat
  values : Array R
  same : values.size = keys.size

variable {R : Type} [Number R]

def Rows.get : Rows R → Nat → Rat
  | [], _ => 0
  | (row, x) :: others, wanted => (if row = wanted then toRat x else 0) + Rows.get others wanted

/-- Every row is the key of an assignment to the variables. -/
def Rows.Over (rows : Rows R) (slot : Nat → Nat) (V : List Nat) : Prop := ∀ row ∈ rows, ∃ α, row.1 = key slot V α

theorem Rows.get_filter (rows : Rows R) (p : Nat → Bool) {row} (passes : p row) :
    get (rows.filter (p ·.1)) row = rows.get row := by
  induction rows with
  | nil => rfl
  | cons first _ ih => obtain ⟨other, _⟩ := first; cases _ : p other <;> grind [get]

namespace Columns

def empty : Columns R := ⟨#[], #[], rfl⟩

@[inline] def keyAt (c : Columns R) (i : Nat) : Nat := c.keys.getD i 0

@[inline] def valueAt (c : Columns R) (i : Nat) : R := c.values.getD i zero

/-- The first rows, from the latest. -/
def first (c : Columns R) : Nat → Rows R
  | 0 => []
  | i + 1 => (c.keyAt i, c.valueAt i) :: c.first i

def rows (c : Columns R) : Rows R := c.first c.keys.size

@[simp] theorem rows_empty : (empty : Columns R).rows = [] := rfl

theorem over_iff {c : Columns R} {slot V} : c.rows.Over slot V ↔ ∀ i < c.keys.size, ∃ α, c.keyAt i = key slot V α := by
  unfold rows Rows.Over
  induction c.keys.size <;> simp only [first, List.forall_mem_cons, Nat.forall_lt_succ_right, *] <;> simp [and_comm]

@[specialize] def fold {σ} (c : Columns R) (visit : σ → Nat → R → σ) (state : σ) : Nat → σ
  | 0 => state
  | i + 1 => c.fold visit (visit state (c.keyAt i) (c.valueAt i)) i

theorem fold_eq {σ} (c : Columns R) (visit) (state : σ) (n) :
    c.fold visit state n = (c.first n).foldl (fun state row => visit state row.1 row.2) state := by
  induction n generalizing state <;> simp [fold, first, *]

@[inline] def push (c : Columns R) (row : Nat) (x : R) : Columns R := ⟨c.keys.push row, c.values.push x, by simp [c.same]⟩

theorem rows_push (c : Columns R) (row x) : (c.push row x).rows = (row, x) :: c.rows := by
  have earlier (n) (bound : n ≤ c.keys.size) : (c.push row x).first n = c.first n := by
    induction n with
    | zero => rfl
    | succ i ih => rw [first, ih (by omega)]; simp [first, keyAt, valueAt, push, Array.getElem?_push, c.same, Nat.ne_of_lt bound]
  rw [rows, show (c.push row x).keys.size = c.keys.size + 1 by simp [push], first, earlier _ (Nat.le_refl _)]
  simp [keyAt, valueAt, push, rows, Array.getElem_push, c.same]

@[inline] def addAt (c : Columns R) (i : Nat) (x : R) : Columns R := ⟨c.keys, c.values.modify i (add · x), by simp [c.same]⟩

theorem get_addAt (c : Columns R) {i} (below : i < c.keys.size) (x row) :
    (c.addAt i x).rows.get row = c.rows.get row + if c.keyAt i = row then toRat x else 0 := by
  have value (j) : toRat ((c.addAt i x).valueAt j) = toRat (c.valueAt j) + if i = j then toRat x else 0 := by
    by_cases same : i = j
    · simp [valueAt, addAt, ← same, c.same, below, Array.getElem_modify]
    · simp [valueAt, addAt, same, Array.getElem?_modify, Rat.add_zero]
  have keys (j) : (c.addAt i x).keyAt j = c.keyAt j := rfl
  have earlier (n) : ((c.addAt i x).first n).get row = (c.first n).get row + if i < n ∧ c.keyAt i = row then toRat x else 0 := by
    induction n with
    | zero => simp [first, Rat.add_zero]
    | succ j ih => simp only [first, Rows.get, ih, value, keys]; clear ih value keys; grind
  exact (earlier c.keys.size).trans (by simp only [below, true_and, rows])

@[inline] def capped (c : Columns R) : Columns R := ⟨c.keys, c.values.map (settle true), by simp [c.same]⟩

/-- If some function finds each row by its key, no key is repeated, and so the rows can be capped one by one. -/
theorem get_capped (c : Columns R) {find : Nat → Nat} (finds : ∀ i < c.keys.size, find (c.keyAt i) = i) (row) :
    c.capped.rows.get row = cap (c.rows.get row) := by
  have single (d : Columns R) (keys : d.keyAt = c.keyAt) (n) (bound : n ≤ c.keys.size) :
      (d.first n).get row = if find row < n ∧ c.keyAt (find row) = row then toRat (d.valueAt (find row)) else 0 := by
    induction n with
    | zero => simp [first, Rows.get]
    | succ i ih => have := finds i bound; rw [first, Rows.get, ih (by omega), keys]; clear ih finds keys; grind
  rw [rows, rows, single c rfl _ (Nat.le_refl _), single c.capped rfl c.capped.keys.size (Nat.le_refl _)]
  by_cases found : find row < c.keys.size ∧ c.keyAt (find row) = row <;> simp only [capped, found, if_false]
  · simp [valueAt, c.same, found.1, toRat_settle]
  · simp [cap]

end Columns

end Proved.Tables
