import Proved.Tables.Sums

/-! The integers in a table. -/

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

variable {R : Type} [Number R]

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

end Proved.Tables
