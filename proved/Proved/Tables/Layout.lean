import Proved.Outcome
import Proved.Problem
import Proved.Tables.Table

/-!
The rules of docs/formats/tables.md, and the bags and slots of a plan that keeps them. No theorem is about this file:
each step checks what its proof needs of the layout.
-/

namespace Proved.Tables

structure Step where
  isDense : Bool
  variables : List Nat

structure Layout where
  /-- For each step, whether it is dense, and its bag. -/
  steps : List (Bool × Bag)
  /-- For each variable, the number of its step. -/
  ranks : Array Nat
  /-- For each variable, its bit in the key of a sparse table. -/
  slots : Array Nat
  /-- The number of steps. -/
  last : Nat

def Layout.rank (layout : Layout) (v : Nat) : Nat := layout.ranks.getD v 0

def Layout.slot (layout : Layout) (v : Nat) : Nat := layout.slots.getD v 0

/-- The step that takes a factor over these variables, or `last` if none does. -/
def Layout.due (layout : Layout) : List Nat → Nat
  | [] => layout.last
  | v :: others => min (layout.rank v) (layout.due others)

/-- A fixed variable gets the rank after all steps. -/
private def ranksOf (size : Nat) (groups : List (List Nat)) : Outcome (Array Nat) := do
  let mut ranks : Array (Option Nat) := .replicate size none
  for (variables, rank) in groups.zipIdx do
    for v in variables do
      demand (v < size) s!"the formula has no variable {v + 1}"
      demand ranks[v]!.isNone s!"variable {v + 1} stands twice in the plan"
      ranks := ranks.set! v rank
  ranks.mapIdxM fun v rank => expect rank s!"variable {v + 1} is not in the plan"

/-- Going backwards, each variable takes the lowest bit that is free in its bag. So a key has no more bits than the
largest bag has variables, and a row keeps its bits from one table to the next. -/
private def slotsOf (size : Nat) (bags : List Bag) : Array Nat :=
  bags.foldr (init := .replicate size 0) fun bag slots =>
    let taken := bag.kept.map (slots[·]!)
    let free := (List.range bag.variables.length).filter (!taken.contains ·)
    (bag.eliminated.zip free).foldl (fun slots (v, slot) => slots.set! v slot) slots

def Layout.of (p : Problem) (fixed : List Nat) (steps : List Step) : Outcome Layout := do
  let isShown (v) := (weightsOf p.weights v).isSome
  let ranks ← ranksOf p.weights.size (steps.map (·.variables) ++ [fixed])
  demand (fixed.length ≤ 30) "more than 30 variables are fixed"
  demand (fixed.all isShown) "a fixed variable is hidden"
  let layout : Layout := ⟨[], ranks, #[], steps.length⟩
  let mut waiting : Array (List Nat) := .replicate (layout.last + 1) []
  for c in p.clauses do
    let variables := (variablesOf c).filter (layout.rank · < layout.last)
    waiting := waiting.modify (layout.due variables) (variables ++ ·)
  let mut bags := #[]
  for (step, rank) in steps.zipIdx do
    let isEarlier (u v) := layout.rank u < layout.rank v || layout.rank u == layout.rank v && u ≤ v
    let kept := ((waiting[rank]!.filter (layout.rank · != rank)).mergeSort isEarlier).eraseReps
    let isHidden := !step.variables.any isShown
    demand (!step.variables.isEmpty) s!"step {rank + 1} is empty"
    demand (isHidden || step.variables.all isShown) s!"step {rank + 1} mixes shown and hidden variables"
    demand (isHidden || kept.all isShown) s!"step {rank + 1} is shown, but its bag has a hidden variable"
    waiting := (waiting.set! rank []).modify (layout.due kept) (kept ++ ·)
    bags := bags.push (step.isDense, ⟨step.variables.mergeSort, kept, isHidden⟩)
  return { layout with steps := bags.toList, slots := slotsOf p.weights.size (bags.toList.map (·.2)) }

end Proved.Tables
