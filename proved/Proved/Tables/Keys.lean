import Proved.Tables.Sums

/-! An assignment to some variables as a number, its key, in which variable `v` has the bit `slot v`. -/

namespace Proved.Tables

def key (slot : Nat → Nat) : List Nat → Assignment → Nat
  | [], _ => 0
  | v :: others, α => if α v then 2 ^ slot v ||| key slot others α else key slot others α

def mask (slot : Nat → Nat) (V : List Nat) : Nat := key slot V fun _ => true

/-- No two of the variables have the same bit. -/
def Separates (slot : Nat → Nat) (V : List Nat) : Prop := ∀ u ∈ V, ∀ v ∈ V, slot u = slot v → u = v

variable {slot source target : Nat → Nat} {U V : List Nat} {α β : Assignment}

theorem Separates.mono (separates : Separates slot V) (inside : ∀ v ∈ U, v ∈ V) : Separates slot U := by
  grind [Separates]

theorem separates_of_nodup (distinct : (V.map slot).Nodup) : Separates slot V := by
  induction V <;> grind [Separates]

theorem testBit_key (i) : (key slot V α).testBit i ↔ ∃ v ∈ V, slot v = i ∧ α v := by
  induction V with
  | nil => simp [key]
  | cons v _ ih => unfold key; split <;> simp [Nat.testBit_two_pow, *]

theorem bits_ext {a b : Nat} (same : ∀ i, a.testBit i ↔ b.testBit i) : a = b :=
  Nat.eq_of_testBit_eq fun i => Bool.eq_iff_iff.mpr (same i)

theorem key_congr (same : ∀ v, v ∈ U ∧ α v ↔ v ∈ V ∧ β v) : key slot U α = key slot V β :=
  bits_ext fun i => by simp only [testBit_key]; grind

theorem key_reads (same : ∀ v ∈ V, α v = β v) : key slot V α = key slot V β := key_congr (by grind)

theorem testBit_slot (separates : Separates slot V) {v} (member : v ∈ V) : (key slot V α).testBit (slot v) = α v := by
  rw [Bool.eq_iff_iff, testBit_key]; grind [Separates]

theorem key_eq_iff (separates : Separates slot V) : key slot V α = key slot V β ↔ ∀ v ∈ V, α v = β v :=
  ⟨fun same v member => by rw [← testBit_slot (α := α) separates member, same, testBit_slot separates member], key_reads⟩

theorem key_and (separates : Separates slot V) (inside : ∀ v ∈ U, v ∈ V) : key slot V α &&& mask slot U = key slot U α :=
  bits_ext fun i => by simp only [mask, Nat.testBit_and, Bool.and_eq_true, testBit_key]; grind [Separates]

theorem key_append : key slot (U ++ V) α = key slot U α ||| key slot V α := by
  induction U <;> grind [key]

theorem key_lt {n} (below : ∀ v ∈ V, slot v < n) : key slot V α < 2 ^ n :=
  Nat.lt_pow_two_of_testBit _ fun i _ => by rw [← Bool.not_eq_true, testBit_key]; grind

@[inline] private def stir (word : UInt64) : UInt64 :=
  let word := word * 0x9E3779B97F4A7C15
  (word ^^^ word >>> 32) * 0xD6E8FEB86659FD93

private def hashLong (hash : UInt64) (row : Nat) : UInt64 :=
  if row = 0 then hash else hashLong (stir (hash ^^^ row.toUInt64)) (row >>> 62)
decreasing_by omega

/-- A hash of 30 bits. Lean's own would ignore all but the low 64 bits of a key. -/
@[inline] def hashOf (row : Nat) : UInt64 :=
  let (hash, high) := (stir row.toUInt64, row >>> 62)
  (if high = 0 then hash else hashLong hash high) >>> 34

/-- Where a hash falls among so many places. -/
@[inline] def spread (hash : UInt64) (places : Nat) : Nat := ((hash * places.toUInt64) >>> 30).toNat

/-- The slots of a dense table, whose keys are all numbers below a power of two. -/
def place (V : List Nat) (v : Nat) : Nat := V.idxOf v

theorem place_lt {v} (member : v ∈ V) : place V v < V.length := List.idxOf_lt_length_of_mem member

theorem place_separates (V) : Separates (place V) V := fun u left v right same => by
  rw [← List.getElem_idxOf (place_lt left), ← List.getElem_idxOf (place_lt right)]; congr 1

theorem place_onto (distinct : V.Nodup) {row} (below : row < 2 ^ V.length) : ∃ α, row = key (place V) V α := by
  refine ⟨fun v => row.testBit (place V v), bits_ext fun i => ?_⟩
  rw [testBit_key]
  refine ⟨fun set => ?_, by grind⟩
  have : i < V.length := (Nat.pow_lt_pow_iff_right (by omega)).mp (Nat.lt_of_le_of_lt (Nat.ge_two_pow_of_testBit set) below)
  have : place V V[i] = i := distinct.idxOf_getElem i this
  exact ⟨V[i], by simp, by grind⟩

/-- A clause holds in a row unless the row has this pattern under this mask. -/
def testOf (slot : Nat → Nat) (c : Clause) : Nat × Nat :=
  let falsifier (v) := c.contains (literal v false)
  if c.all fun l => falsifier (var l) != sign l then (mask slot (variablesOf c), key slot (variablesOf c) falsifier) else (0, 1)

theorem testOf_spec (separates : Separates slot V) {c} (inside : ∀ v ∈ variablesOf c, v ∈ V) :
    clauseValue c α = if key slot V α &&& (testOf slot c).1 = (testOf slot c).2 then 0 else 1 := by
  suffices Satisfies α c ↔ key slot V α &&& (testOf slot c).1 ≠ (testOf slot c).2 by grind [clauseValue, indicator]
  simp only [testOf]
  split <;> rename_i all <;> rw [Array.all_eq_true'] at all
  · simp only [key_and separates inside, ne_eq, key_eq_iff (separates.mono inside)]
    simp only [variablesOf, List.forall_mem_map, Satisfies, Holds]
    grind
  · obtain ⟨l, member, same⟩ : ∃ l ∈ c, c.contains (literal (var l) false) = sign l := by grind
    have : sign l = false → literal (var l) false = l := fun _ => literal_ext (by simp) (by simp [*])
    have both : sign l = true ∧ literal (var l) false ∈ c := by grind
    suffices Satisfies α c by simpa
    cases value : α (var l)
    · exact ⟨_, both.2, by simpa⟩
    · exact ⟨l, member, by grind [Holds]⟩

/-- For each variable, its bit's place in one kind of key and its bit's value in another. -/
def movesOf (source target : Nat → Nat) (V : List Nat) : List (Nat × Nat) := V.map fun v => (source v, 2 ^ target v)

def move (row : Nat) : List (Nat × Nat) → Nat
  | [] => 0
  | (place, bit) :: others => if row.testBit place then bit ||| move row others else move row others

theorem move_eq (row) : move row (movesOf source target V) = key target V fun v => row.testBit (source v) := by
  induction V <;> simp_all [movesOf, move, key]

theorem move_key (separates : Separates source V) (inside : ∀ v ∈ U, v ∈ V) :
    move (key source V α) (movesOf source target U) = key target U α := by
  rw [move_eq]; exact key_reads fun v member => testBit_slot separates (inside v member)

/-- `move`, worked out beforehand for the low and for the high half of a row. -/
structure Mover where
  lowBits : Nat
  lowMask : Nat
  low : Array Nat
  high : Array Nat

def Mover.of (bits : Nat) (moves : List (Nat × Nat)) : Mover :=
  let half := bits / 2
  let unit := 2 ^ half
  ⟨half, unit - 1, .ofFn (n := unit) (move ·.1 moves), .ofFn (n := 2 ^ (bits - half)) fun i => move (i.1 * unit) moves⟩

@[inline] def Mover.apply (m : Mover) (row : Nat) : Nat :=
  m.low.getD (row &&& m.lowMask) 0 ||| m.high.getD (row >>> m.lowBits) 0

theorem Mover.apply_of {bits row} (below : row < 2 ^ bits) :
    (Mover.of bits (movesOf source target V)).apply row = move row (movesOf source target V) := by
  have low : row % 2 ^ (bits / 2) < 2 ^ (bits / 2) := Nat.mod_lt _ (Nat.two_pow_pos _)
  have high : row >>> (bits / 2) < 2 ^ (bits - bits / 2) := by
    rwa [Nat.shiftRight_eq_div_pow, Nat.div_lt_iff_lt_mul (Nat.two_pow_pos _), ← Nat.pow_add, Nat.sub_add_cancel (by omega)]
  simp only [apply, of, Nat.and_two_pow_sub_one_eq_mod, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, low, high, dite_true,
    Option.getD_some, move_eq]
  refine bits_ext fun i => ?_
  have halves (j) : row.testBit j = ((row % 2 ^ (bits / 2)).testBit j || (row >>> (bits / 2) * 2 ^ (bits / 2)).testBit j) := by
    simp only [Nat.testBit_mod_two_pow, Nat.testBit_mul_two_pow, Nat.testBit_shiftRight]; grind
  simp only [Nat.testBit_or, Bool.or_eq_true, testBit_key, halves, and_or_left, exists_or]

end Proved.Tables
