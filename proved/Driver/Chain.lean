import Driver.Cubes
import Driver.Preprocess
import Driver.Scpog
import Driver.Tables

/-! Feeds proof files to the checker, each by what its first line says it is. -/

namespace Driver

open Proved

private def atEnd {α} (outcome : Outcome α) : IO α := IO.ofExcept (outcome.mapError (s!"at its end: {·}"))

/-- The words after the `p` that starts a header. -/
private def header (source : Source) (start : ByteArray) : IO (List String) := do
  let mut line := ""
  while start.toList == ['p'.toUInt8] && line.length < 80 do
    let [byte] := (← source 1).toList | break
    if byte == '\n'.toUInt8 then break
    line := line.push (.ofUInt8 byte)
  return wordsOf line

/-- A run between two links, with the factor that the next `q` line starts from. -/
private abbrev Between (file : ByteArray) := Run file × Rat

private def link {file} (between : Between file) (source : Source) (tautologies : Bool) : IO (Between file) := do
  let (run, factor) := between
  let start ← source 1
  let lineEnd := "\n".toUTF8
  let preprocess (run : Run file) : IO (Between file) := do
    let reader ← foldLines source lineEnd { run := ← IO.ofExcept (run.step .startPreprocess), factor } Preprocess.Reader.line
    atEnd (demand reader.isFinished "there is no `q` line")
    return (reader.run, reader.factor)
  match ← header source start with
  | ["preprocess", "1"] => preprocess run
  | ["preprocess", "2", more] =>
    preprocess (← IO.ofExcept (expect (Spec.natural more) "the first line is malformed" >>= (run.step <| .widen ·)))
  | ["cubes", "1"] =>
    let reader ← foldLines source lineEnd { run := ← IO.ofExcept (run.step .startCubes) } Cubes.Reader.line
    return (← atEnd (reader.close >>= (·.step .finishCubes)), 1)
  | ["tables", "1"] =>
    let reader ← foldLines source lineEnd {} Tables.Reader.line
    return (← IO.ofExcept (run.step (.tables (reader.fixed.getD []) reader.steps.toList)), 1)
  | _ :: _ => throw (.userError "it is no proof of a known form")
  | [] =>
    let reader : Scpog.Reader file := { run := ← IO.ofExcept (run.step (.startScpog tautologies)) }
    let reader ← if start.toList == [0] then reader.blocks source else foldLines source start reader Scpog.Reader.line
    return (← atEnd reader.finish, 1)

private def named {α} (name : String) (action : IO α) : IO α := action.adapt fun error => .userError s!"{name}: {error}"

/-- Takes proofs from standard input for as long as there are any. -/
private def framed {file} (run : Between file) (tautologies : Bool) : IO (Between file) := do
  IO.println "c the formula is read"
  (← IO.getStdout).flush
  let mut (run, number) := (run, 1)
  repeat
    let some source ← Source.frames (.of (← IO.getStdin)) | break
    (run, number) := (← named s!"proof {number}" (link run source tautologies), number + 1)
  return run

/-- Checks the proofs in the order of the chain, each part of a split with all its links before the next. -/
def chain (file : ByteArray) (proofs : List String) (normalised : Bool) : IO (Accepted file) := do
  let start ← named "the formula is refused" (IO.ofExcept (Run.start file))
  let mut run : Between file := (start, if let .between (.mul (.known factor) _) := start.val then factor else 1)
  for path in proofs do
    if path == "--frames" then run ← framed run !normalised
    else
      let stream ← if path == "-" then IO.getStdin else IO.FS.Stream.ofHandle <$> IO.FS.Handle.mk path .read
      run ← named path (link run (.of stream) !normalised)
  IO.ofExcept run.1.result

end Driver
