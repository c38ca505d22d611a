(* What `compare`, `range` and `roots` do with polynomials; and degree elevation and integration of a spline. *)
From Splinecert Require Export Engine.

Section Forms.
Context {T : Type} {arithmetic : Arithmetic T}.
Local Open Scope any_scope.

(* The sum of a[j] y^j (1 - y)^(n-j). A term a[j] is the Bezier coefficient times (n choose j). *)
Definition form (n : nat) (a : Z -> T) (y : T) : T := fst (horner a (1 - y) y n).

(* The same along each of the listed axes. *)
Fixpoint box_form (listed : list nat) (n : nat -> nat) (y : nat -> T) (a : (nat -> Z) -> T) (index : nat -> Z) : T :=
  match listed with
  | nil => a index
  | v :: rest => form (n v) (fun j => box_form rest n y a (moved index v j)) (y v)
  end.

(* One level of de Boor's triangle. *)
Definition stepped (t : Z -> T) (n : nat) (x : T) (c : Z -> T) : Z -> T :=
  stored (fun i => step t[i] t[i + n] x c[i - 1] c[i]).

(* The terms of the piece on the span l, as a form over [a, b]. *)
Fixpoint on_cell (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (a b : T) : Z -> T :=
  match n with
  | O => fun j => if (j =? 0)%Z then c[l] else 0
  | S k => let at_a := on_cell t k l (stepped t n a c) a b in let at_b := on_cell t k l (stepped t n b c) a b in
           stored (fun j => at_b[j - 1] + at_a[j])
  end.

(* The terms of a form of one degree more. *)
Definition raised (n : nat) (a : Z -> T) (j : Z) : T :=
  if (j =? 0)%Z then a[j] else if (j <=? n)%Z then a[j] + a[j - 1] else a[j - 1].

Fixpoint passes (k : nat) (a : Z -> T) : Z -> T :=
  match k with
  | O => a
  | S m => let b := passes m a in stored (fun j => if ((0 <? j) && (j <=? k))%Z%bool then b[j] + b[j - 1] else b[j])
  end.

(* The terms on each half of [0, 1], times 2^n. *)
Definition lower_half (n : nat) (a : Z -> T) : Z -> T := let b := passes n a in fun j => whole (2 ^ (n - j)) * b[j].
Definition upper_half (n : nat) (a : Z -> T) : Z -> T := let b := lower_half n (fun j => a[n - j]) in fun j => b[n - j].

(* The blossom of the piece on the span l: de Boor's triangle, with a point of its own for each level. *)
Fixpoint polar_form (t : Z -> T) (l : Z) (c : Z -> T) (points : list T) : T :=
  match points with nil => c[l] | x :: rest => polar_form t l (stepped t (length points) x c) rest end.

(* The sum of f over all ways to leave out one of the points. *)
Fixpoint omitting (f : list T -> T) (points : list T) : T :=
  match points with nil => 0 | x :: rest => f rest + omitting (fun others => f (x :: others)) rest end.

(* The coefficients of that piece for degree n + 1 and the knots s. *)
Definition elevated (t : Z -> T) (n : nat) (l : Z) (c s : Z -> T) (i : Z) : T :=
  omitting (polar_form t l c) (after s i (S n)) / whole (S n).

(* The coefficients of an antiderivative, of degree n + 1: the running sum of c_j times the integral of B_j. *)
Definition integrated (t : Z -> T) (n : nat) (first : Z) (c : Z -> T) (i : Z) : T :=
  sum first i (fun j => c[j] * (t[j + n + 1] - t[j]) / whole (S n)).
End Forms.
