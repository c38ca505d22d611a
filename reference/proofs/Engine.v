(* The fast engine's two ways to the value of a curve, operation for operation. *)
From Flocq Require Import Core.Core IEEE754.BinarySingleNaN.
From Splinecert Require Export Floats.

Section Algorithms.
Context {T : Type} {arithmetic : Arithmetic T}.
Local Open Scope any_scope.

Definition step (lo hi x a b : T) : T :=
  let r := reciprocal (hi - lo) in (hi - x) * r * a + (x - lo) * r * b.

Fixpoint triangle (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (x : T) : T :=
  match n with
  | O => c[l]
  | S k => triangle t k l (stored (fun i => step t[i] t[i + n] x c[i - 1] c[i])) x
  end.

(* At a knot of multiplicity n or more, the value is a coefficient. *)
Definition de_boor (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (x : T) : T :=
  if t[l - n + 1] <? x then if x <? t[l + n] then triangle t n l c x else c[l] else c[l - n].

(* The Bezier coefficients b[0] .. b[n] of the span l. First t[l] takes the place of the knots below it, and then
   t[l+1] takes the place of those above it. *)
Fixpoint clamp_below (t : Z -> T) (l : Z) (k : nat) (a : Z -> T) : Z -> T :=
  match k with
  | O => a
  | S m => clamp_below t l m (stored (fun j =>
             if (j <? k)%Z then step t[l - k + j] t[l + 1 + j] t[l] a[j] a[j + 1] else a[j]))
  end.

Fixpoint clamp_above (t : Z -> T) (l : Z) (r : nat) (start : Z -> T) : Z -> T :=
  match r with
  | O => start
  | S m => let a := clamp_above t l m start in
           stored (fun j => if (r <? j)%Z then step t[l] t[l + 1 + j - r] t[l + 1] a[j - 1] a[j] else a[j])
  end.

Definition bezier (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) : Z -> T :=
  clamp_above t l (n - 1) (clamp_below t l (n - 1) (fun j => c[l - n + j])).

(* x^(k+1) *)
Fixpoint power (x : T) (k : nat) : T := match k with O => x | S m => power x m * x end.

(* d[j] = b[j] (n choose j) / h^n *)
Definition scaled_bezier (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (h : T) : Z -> T :=
  let b := bezier t n l c in
  let factor := power (reciprocal h) (n - 1) in
  let binomial := choose n in
  fun j => b[j] * if ((j =? 0) || (j =? n))%Z%bool then factor else factor * whole binomial[j].

(* The sum of d[j] p^(n-j) q^j, and q^(n+1). *)
Fixpoint horner (d : Z -> T) (p q : T) (n : nat) : T * T :=
  match n with
  | O => (d[0], q)
  | S k => let (total, q_power) := horner d p q k in (total * p + d[n] * q_power, q_power * q)
  end.
End Algorithms.

(* Double-double *)

Section Pairs.
Local Open Scope any_scope.

Record Pair := { high : double; low : double }.
Definition widen (a : double) : Pair := {| high := a; low := 0 |}.

Definition exact_sum (a b : double) : Pair :=
  let total := a + b in let taken := total - a in
  {| high := total; low := (a - (total - taken)) + (b - taken) |}.

Definition exact_difference (a b : double) : Pair :=
  let difference := a - b in let taken := a - difference in
  {| high := difference; low := (a - (difference + taken)) + (taken - b) |}.

Definition exact_product (a b : double) : Pair :=
  let leading := a * b in {| high := leading; low := fused_multiply_add a b (negate leading) |}.

Definition pair_sum (a b : Pair) : Pair :=
  let leading := exact_sum (high a) (high b) in
  {| high := high leading; low := low leading + (low a + low b) |}.

Definition pair_product (a b : Pair) : Pair :=
  let leading := exact_product (high a) (high b) in
  {| high := high leading; low := high a * low b + (low a * high b + low leading) |}.

Definition pair_reciprocal (a : Pair) : Pair :=
  let r := reciprocal (high a) in let one := exact_product r (high a) in
  {| high := r; low := r * (negate r * low a + ((1 - high one) - low one)) |}.

(* Only knots are ever subtracted, and they have no low part. *)
#[export] Instance pairs : Arithmetic Pair := {
  whole m := widen (whole m);
  add := pair_sum; subtract a b := exact_difference (high a) (high b); multiply := pair_product;
  reciprocal := pair_reciprocal;
  less a b := high a <? high b }.

(* The power of two that brings a positive number to between 1 and 2. *)
Definition normalising_scale (a : double) : double :=
  match a with B754_finite _ m e _ => make binary64 1 (- (Z.log2 (Zpos m) + e)) | _ => 1 end.

(* Works out the span's piece in double-double, once, and gives the function that each point then takes. *)
Definition on_piece (t : Z -> double) (n : nat) (l : Z) (c : Z -> double) : double -> double :=
  let width := exact_difference t[l + 1] t[l] in
  let scale := normalising_scale (high width) in
  let h := {| high := high width * scale; low := low width * scale |} in
  let wide := scaled_bezier (fun i => widen t[i]) n l (fun i => widen c[i]) h in
  let d := stored (fun j => let a := wide[j] in high a + low a + 0) in
  fun x => fst (horner d ((t[l + 1] - x) * scale) ((x - t[l]) * scale) n).
End Pairs.
