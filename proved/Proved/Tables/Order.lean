import Proved.Tables.Table

/-! The order in which a sparse step joins its tables and adds its other variables. Any order gives the same table. -/

namespace Proved.Tables

variable {R : Type}

def Table.size (t : Table R) : Nat :=
  match t.cells with
  | .dense values => values.size
  | .sparse columns => columns.keys.size

/-- Works out each score once. -/
def sortedBy (score : Table R → Int) (tables : List (Table R)) : List (Table R) :=
  ((tables.map fun t => (score t, t)).mergeSort (·.1 ≤ ·.1)).map (·.2)

theorem sortedBy_perm (score) (tables : List (Table R)) : (sortedBy score tables).Perm tables :=
  ((List.mergeSort_perm ..).map _).trans (by simp [Function.comp_def])

/-- Keeps the first table, and then always takes the one that brings the fewest new variables. -/
def nearestFirst (present : List Nat) : (left : Nat) → List (Table R) → List (Table R)
  | left + 1, t :: others =>
    let present := present ++ t.variables.filter (!present.contains ·)
    t :: nearestFirst present left (sortedBy (·.variables.countP (!present.contains ·)) others)
  | _, tables => tables

/-- The largest table drives. -/
def joinOrder (tables : List (Table R)) : List (Table R) :=
  if tables.length ≤ 1 then tables else nearestFirst [] tables.length (sortedBy (-·.size) tables)

theorem joinOrder_perm (tables : List (Table R)) : (joinOrder tables).Perm tables := by
  have nearest (present left) (tables : List (Table R)) : (nearestFirst present left tables).Perm tables := by
    fun_induction nearestFirst with
    | case1 _ _ _ _ _ ih => exact (ih.trans (sortedBy_perm ..)).cons _
    | case2 => exact .refl _
  unfold joinOrder
  split
  · exact .refl _
  · exact (nearest ..).trans (sortedBy_perm ..)

/-- Takes next the variable whose clauses are closest to being tested. `missing` has for each clause the variables that
have no value yet. -/
def additionOrder (missing : List (List Nat)) (variables : List Nat) : (left : Nat) → List Nat
  | 0 => []
  | left + 1 =>
    let worth (clause : List Nat) : Nat := max 1 (1048576 >>> (2 * clause.length))
    let score (v : Nat) : Nat := missing.foldl (fun sum clause => if clause.contains v then sum + worth clause else sum) 1
    let best := (variables.foldl (fun (best : Nat × Nat) v => let s := score v; if best.1 < s then (s, v) else best) (0, 0)).2
    best :: additionOrder ((missing.map (·.filter (· != best))).filter (!·.isEmpty)) (variables.erase best) left

/-- The variables of a bag that none of the tables has, in the order to add them. -/
def additions (bag : Bag) (tables : List (Table R)) (clauses : List Clause) : List Nat :=
  let variables := (bag.eliminated ++ bag.kept).filter fun v => !tables.any (·.variables.contains v)
  additionOrder (clauses.map fun c => (variablesOf c).filter variables.contains) variables variables.length

end Proved.Tables
