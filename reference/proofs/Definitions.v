(* The B-splines, from their recurrence, as in de Boor and Höllig's "B-splines without divided differences".

   Knots t and coefficients c are sequences over all integers. Only t[l-n] .. t[l+n+1] and c[l-n] .. c[l] act on
   the span l, so a finite sequence may be continued in any way that keeps its order. Everything is written once,
   for any arithmetic: the theorems take the reals, and the tests run the same text on fractions and on doubles. *)
From Coq Require Export Reals ZArith List.

Coercion Z.of_nat : nat >-> Z.
Notation "t [ i ]" := (t i%Z) (at level 1, left associativity, only parsing).

Class Arithmetic (T : Type) := {
  whole : Z -> T;
  add : T -> T -> T;
  subtract : T -> T -> T;
  multiply : T -> T -> T;
  reciprocal : T -> T;
  less : T -> T -> bool }.

(* x / y multiplies by a reciprocal, and x // y divides. They differ only where operations round. *)
Class Division (T : Type) := divide : T -> T -> T.

Declare Scope any_scope.
Notation "0" := (whole 0%Z) : any_scope.
Notation "1" := (whole 1%Z) : any_scope.
Infix "+" := add : any_scope.
Infix "-" := subtract : any_scope.
Infix "*" := multiply : any_scope.
Notation "x / y" := (multiply x (reciprocal y)) : any_scope.
Infix "//" := divide (at level 40, left associativity) : any_scope.
Infix "<?" := less (at level 70) : any_scope.

#[export] Instance reals : Arithmetic R := {
  whole := IZR; add := Rplus; subtract := Rminus; multiply := Rmult; reciprocal := Rinv;
  less x y := if Rlt_dec x y then true else false }.
#[export] Instance real_division : Division R := Rdiv.

(* These mean nothing. When a definition is run, they mark a sequence whose terms are worked out only once. *)
Definition cached {I T} (sequence : I -> T) : I -> T := sequence.
Definition stored {T} (sequence : Z -> T) : Z -> T := sequence.

(* a + 1, ..., a + count, under t *)
Fixpoint after {T} (t : Z -> T) (a : Z) (count : nat) : list T :=
  match count with O => nil | S k => t[a + 1] :: after t (a + 1)%Z k end.

(* l - n, ..., l: the B-splines of degree n that act on the span l *)
Definition active (n : nat) (l : Z) : list Z := after (fun i => i) (l - n - 1) (S n).

(* `index v` is an index along the axis v. This is the same, but for i along v. *)
Definition moved (index : nat -> Z) (v : nat) (i : Z) : nat -> Z := fun w => if (w =? v)%nat then i else index w.

Section Definitions.
Context {T : Type} {arithmetic : Arithmetic T}.
Local Open Scope any_scope.

(* f a + ... + f b *)
Definition sum (a b : Z) (f : Z -> T) : T := fold_right add 0 (after f (a - 1) (Z.to_nat (b - a + 1))).

Definition omega (t : Z -> T) (n : nat) (i : Z) (x : T) : T :=
  if t[i] <? t[i + n] then (x - t[i]) / (t[i + n] - t[i]) else 0.

(* Degree n at x, from the values of degree 0. *)
Fixpoint recurrence (start t : Z -> T) (n : nat) (x : T) : Z -> T :=
  match n with
  | O => start
  | S k => let b := recurrence start t k x in
           stored (fun i => omega t n i x * b[i] + (1 - omega t n (i + 1) x) * b[i + 1])
  end.

(* B t n x i is the B-spline B_{i,n} at x. B_{i,0} is 1 on [t[i], t[i+1]), and 0 elsewhere. *)
Definition B (t : Z -> T) (n : nat) (x : T) : Z -> T :=
  recurrence (fun i => if x <? t[i] then 0 else if x <? t[i + 1] then 1 else 0) t n x.

(* The polynomial that B_{i,n} is on the span l. At the span's upper end it gives the limit from the left. *)
Definition piece (t : Z -> T) (n : nat) (l : Z) (x : T) : Z -> T :=
  recurrence (fun i => if (i =? l)%Z then 1 else 0) t n x.

(* The sum of c_i B_i on the span l. *)
Definition spline (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (x : T) : T :=
  let b := piece t n l x in sum (l - n) l (fun i => c[i] * b[i]).

(* The derivative formula, used r times. *)
Fixpoint derivative (r : nat) (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (x : T) : T :=
  match r, n with
  | O, _ => spline t n l c x
  | S _, O => 0
  | S q, S k => derivative q t k l (stored (fun i => whole n * (c[i] - c[i - 1]) / (t[i + n] - t[i]))) x
  end.

(* Boehm's rule, for a new knot z between t[m] and t[m+1]. *)
Definition inserted_knots (t : Z -> T) (m : Z) (z : T) (i : Z) : T :=
  if (i <=? m)%Z then t[i] else if (i =? m + 1)%Z then z else t[i - 1].

Definition inserted_coefficients (t : Z -> T) (n : nat) (c : Z -> T) (m : Z) (z : T) (i : Z) : T :=
  if (i <=? m - n)%Z then c[i]
  else if (i <=? m)%Z then omega t n i z * c[i] + (1 - omega t n i z) * c[i - 1]
  else c[i - 1].

(* One axis of a tensor product, with the place on it and the order of the derivative along it. *)
Record Axis := { knots : Z -> T; degree : nat; span : Z; order : nat; point : T }.

(* Sums out the listed axes, the last one first. *)
Fixpoint sum_out (axis : nat -> Axis) (listed : list nat) (c : (nat -> Z) -> T) (index : nat -> Z) : T :=
  match listed with
  | nil => c index
  | v :: rest =>
      let a := axis v in
      let inner i := sum_out axis rest c (moved index v i) in
      derivative (order a) (knots a) (degree a) (span a) (stored inner) (point a)
  end.

(* (n choose k) *)
Fixpoint choose (n : nat) : Z -> Z :=
  match n with
  | O => fun k => if (k =? 0)%Z then 1%Z else 0%Z
  | S m => let row := choose m in stored (fun k => (row[k - 1] + row[k])%Z)
  end.

(* The sum of all products of k of these numbers. *)
Fixpoint symmetric_sum (k : Z) (numbers : list T) : T :=
  match numbers with
  | nil => if (k =? 0)%Z then 1 else 0
  | x :: rest => x * symmetric_sum (k - 1) rest + symmetric_sum k rest
  end.

Definition product (numbers : list T) : T := fold_right multiply 1 numbers.
End Definitions.

Definition nondecreasing (t : Z -> R) : Prop := forall i j, (i <= j)%Z -> (t i <= t j)%R.

(* The knots do not decrease, and the span l is not empty. *)
Definition is_span (t : Z -> R) (l : Z) : Prop := nondecreasing t /\ (t[l] < t[l + 1])%R.
