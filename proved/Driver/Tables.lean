import Driver.Text

/-! Turns the lines of a plan for tables into its fixed variables and its steps. -/

namespace Driver.Tables

open Proved Proved.Tables

structure Reader where
  fixed : Option (List Nat) := none
  steps : Array Tables.Step := #[]

def Reader.line (r : Reader) (line : Line) : Outcome Reader := do
  if line.isComment then return r
  let (0, [numbers, []]) := (line.id, ← line.groups) | throw "the line is malformed"
  let variables ← numbers.mapM toVariable
  match line.word with
  | "f" =>
    demand (r.fixed.isNone && r.steps.isEmpty) "the `f` line must come first"
    return { r with fixed := variables }
  | "d" | "s" => return { r with steps := r.steps.push ⟨line.word == "d", variables⟩ }
  | _ => throw "the line is malformed"

end Driver.Tables
