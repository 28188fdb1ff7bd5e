import Proved.Tables.Columns

/-! Finds the rows of a table that agree with a given row under a mask. -/

namespace Proved.Tables

/-- The rows whose masked keys hash to one bucket form a chain, from the latest. A link is 1 more than a row's number,
and 0 ends a chain. -/
structure Chains where
  /-- For each bucket, the link to its latest row. -/
  heads : Array Nat
  /-- For each row, the link to the one before it in its bucket. -/
  links : Array Nat

/-- The link to the latest of the first rows that is in a bucket. -/
def latest (bucketOf : Nat → Nat) (bucket : Nat) : Nat → Nat
  | 0 => 0
  | i + 1 => if bucketOf i = bucket then i + 1 else latest bucketOf bucket i

theorem latest_le (bucketOf bucket n) : latest bucketOf bucket n ≤ n := by induction n <;> grind [latest]

@[specialize] def Chains.of (bucketOf : Nat → Nat) (heads links : Array Nat) : (left : Nat) → Chains
  | 0 => ⟨heads, links⟩
  | left + 1 =>
    let (i, bucket) := (links.size, bucketOf links.size)
    let (link, heads) := heads.swapAt! bucket (i + 1)
    Chains.of bucketOf heads (links.push link) left

/-- The chains are those of the first `n` rows. -/
def Chains.Link (chains : Chains) (bucketOf : Nat → Nat) (buckets n : Nat) : Prop :=
  chains.heads.size = buckets ∧ chains.links.size = n ∧ (∀ bucket < buckets, chains.heads[bucket]? = latest bucketOf bucket n) ∧
    ∀ i < n, chains.links[i]? = latest bucketOf (bucketOf i) i

theorem Chains.of_link {bucketOf buckets n heads links} (below : ∀ i, bucketOf i < buckets)
    (before : Link ⟨heads, links⟩ bucketOf buckets n) (left) :
    (of bucketOf heads links left).Link bucketOf buckets (n + left) := by
  induction left generalizing n heads links with
  | zero => exact before
  | succ left ih =>
    obtain ⟨rfl, rfl, first, later⟩ := before
    simp only [of, Array.swapAt!, below, dite_true, Array.swapAt_def, ← Nat.add_assoc, Nat.add_right_comm _ left] at first later ⊢
    refine ih ⟨by simp, by simp, fun bucket inside => ?_, fun i inside => ?_⟩
    · have := first bucket inside; clear ih; grind [latest]
    · have := first _ (below links.size); clear ih; grind

structure Index (R : Type) where
  columns : Columns R
  mask : Nat
  /-- Empty if the mask is 0. -/
  chains : Chains

variable {R : Type} [Number R]

@[inline] def bucketAmong (rows masked : Nat) : Nat := min (spread (hashOf masked) rows) rows

def Index.of (mask : Nat) (columns : Columns R) : Index R :=
  let rows := columns.keys.size
  ⟨columns, mask, if mask = 0 then ⟨#[], #[]⟩
    else .of (fun i => bucketAmong rows (columns.keyAt i &&& mask)) (.replicate (rows + 1) 0) (.emptyWithCapacity rows) rows⟩

@[specialize] def Index.walk {σ} (index : Index R) (masked : Nat) (visit : σ → Nat → R → σ) (state : σ) : (link : Nat) → σ
  | 0 => state
  | i + 1 =>
    let (row, link) := (index.columns.keyAt i, index.chains.links.getD i 0)
    let state := if row &&& index.mask = masked then visit state row (index.columns.valueAt i) else state
    index.walk masked visit state (min link i)
decreasing_by omega

@[inline] def Index.fold {σ} (index : Index R) (row : Nat) (visit : σ → Nat → R → σ) (state : σ) : σ :=
  let rows := index.columns.keys.size
  if index.mask = 0 then index.columns.fold visit state rows
  else
    let masked := row &&& index.mask
    index.walk masked visit state (index.chains.heads.getD (bucketAmong rows masked) 0)

theorem Index.fold_of {σ} (mask) (columns : Columns R) (row visit) (state : σ) : (of mask columns).fold row visit state =
    (columns.rows.filter (·.1 &&& mask = row &&& mask)).foldl (fun state row => visit state row.1 row.2) state := by
  by_cases whole : mask = 0
  · rw [List.filter_eq_self.mpr (by simp [whole])]; simp [fold, of, whole, Columns.fold_eq, Columns.rows]
  have below (masked) : bucketAmong columns.keys.size masked < columns.keys.size + 1 := by unfold bucketAmong; omega
  have ⟨_, _, heads, links⟩ := Chains.of_link (bucketOf := fun i => bucketAmong columns.keys.size (columns.keyAt i &&& mask))
    (n := 0) (heads := .replicate (columns.keys.size + 1) 0) (links := .emptyWithCapacity columns.keys.size) (fun _ => below _)
    ⟨by simp, rfl, by simp +contextual [latest], nofun⟩ columns.keys.size
  simp only [fold, of, whole, if_false, Array.getD_eq_getD_getElem?, heads _ (below _), Nat.zero_add, Option.getD_some] at links ⊢
  generalize Chains.of .. = chains at links
  suffices ∀ n ≤ columns.keys.size, ∀ state, walk ⟨columns, mask, chains⟩ (row &&& mask) visit state
      (latest (fun i => bucketAmong columns.keys.size (columns.keyAt i &&& mask))
        (bucketAmong columns.keys.size (row &&& mask)) n) =
      ((columns.first n).filter (·.1 &&& mask = row &&& mask)).foldl (fun state row => visit state row.1 row.2) state from
    this _ (Nat.le_refl _) _
  intro n bound state
  induction n generalizing state with
  | zero => simp [latest, walk, Columns.first]
  | succ i ih =>
    rw [latest, Columns.first, List.filter_cons]
    split
    next same =>
      simp only [walk, Array.getD_eq_getD_getElem?, links i bound, Option.getD_some, same, Nat.min_eq_left (latest_le ..),
        ih (by omega), decide_eq_true_eq]
      split <;> rfl
    next other => rw [if_neg fun same => other (by rw [of_decide_eq_true same]), ih (by omega)]

end Proved.Tables
