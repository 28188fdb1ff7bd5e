import Proved.Outcome
import Proved.Tables.Columns

/-!
Adds up rows with the same key. The hash table only suggests where a key is, and no theorem is about it: a key that it
missed would get a second row, which means the same.
-/

namespace Proved.Tables

open Number

structure Collector (R : Type) where
  columns : Columns R
  /-- Open addressing, at most half full. An entry is 0, or a key's hash above 32 bits that hold 1 more than its row. -/
  entries : Array Nat

@[inline] def rowOf (entry : Nat) : Nat := entry.toUInt64.toUInt32.toNat - 1

/-- The first place from `i` on whose entry is empty or is wanted. -/
@[specialize] def probe (entries : Array Nat) (isWanted : Nat → Bool) (i : Nat) : (left : Nat) → Nat
  | 0 => i
  | left + 1 =>
    let entry := entries.getD i 0
    if entry == 0 || isWanted entry then i else probe entries isWanted (if i + 1 = entries.size then 0 else i + 1) left

@[inline] def placeOf (entries keys : Array Nat) (hash : UInt64) (row : Nat) : Nat :=
  probe entries (fun entry => entry.toUInt64 >>> 32 == hash && keys.getD (rowOf entry) 0 == row)
    (spread hash entries.size) entries.size

def doubled (entries : Array Nat) : Array Nat :=
  entries.foldl (init := .replicate (2 * entries.size) 0) fun wider entry =>
    if entry = 0 then wider
    else wider.setIfInBounds (probe wider (fun _ => false) (spread (entry.toUInt64 >>> 32) wider.size) wider.size) entry

variable {R : Type} [Number R] {slot : Nat → Nat} {V : List Nat}

def Collector.empty : Collector R := ⟨.empty, .replicate 16 0⟩

@[specialize] def Collector.add (sums : Collector R) (row : Nat) (x : R) : Collector R :=
  let ⟨columns, entries⟩ := sums
  let (hash, rows) := (hashOf row, columns.keys.size)
  let place := placeOf entries columns.keys hash row
  let entry := entries.getD place 0
  if entry ≠ 0 ∧ rowOf entry < rows ∧ columns.keyAt (rowOf entry) = row then ⟨columns.addAt (rowOf entry) x, entries⟩
  else
    let entries := entries.setIfInBounds place (hash <<< 32 + rows.toUInt64 + 1).toNat
    ⟨columns.push row x, if entries.size < 2 * rows then doubled entries else entries⟩

theorem Collector.add_spec (sums : Collector R) (over : sums.columns.rows.Over slot V) (α x) :
    (sums.add (key slot V α) x).columns.rows.Over slot V ∧ ∀ row, (sums.add (key slot V α) x).columns.rows.get row =
      sums.columns.rows.get row + if key slot V α = row then toRat x else 0 := by
  simp only [Collector.add]
  split
  next found =>
    exact ⟨Columns.over_iff.mpr (Columns.over_iff (c := sums.columns) |>.mp over),
      fun _ => by rw [Columns.get_addAt _ found.2.1, found.2.2]⟩
  · simp only [Columns.rows_push]
    exact ⟨List.forall_mem_cons.mpr ⟨⟨α, rfl⟩, over⟩, fun _ => Rat.add_comm ..⟩

/-- A hidden step caps each row, and only that needs the keys to differ. -/
@[specialize] def Collector.finish (sums : Collector R) (isHidden : Bool) : Outcome (Columns R) :=
  let ⟨columns, entries⟩ := sums
  let find (row) := rowOf (entries.getD (placeOf entries columns.keys (hashOf row) row) 0)
  if isHidden then do
    demand (columns.keys.size.all fun i _ => find (columns.keyAt i) = i) "a table has a row twice"
    return columns.capped
  else pure columns

theorem Collector.finish_spec {sums : Collector R} {isHidden} (over : sums.columns.rows.Over slot V) :
    Ensures (sums.finish isHidden) fun columns => columns.rows.Over slot V ∧
      ∀ row, columns.rows.get row = if isHidden then cap (sums.columns.rows.get row) else sums.columns.rows.get row := by
  cases isHidden
  · exact .pure ⟨over, fun _ => rfl⟩
  · refine .demand fun finds => .pure ⟨Columns.over_iff.mpr (Columns.over_iff (c := sums.columns) |>.mp over), ?_⟩
    rw [Nat.all_eq_finRange_all, List.all_eq_true] at finds
    exact Columns.get_capped _
      (find := fun row => rowOf (sums.entries.getD (placeOf sums.entries sums.columns.keys (hashOf row) row) 0))
      fun i below => of_decide_eq_true (finds ⟨i, below⟩ (List.mem_finRange _))

end Proved.Tables
