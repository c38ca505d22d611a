(* The usual ways to evaluate a curve and its derivatives, in any format, and the judge's tolerance for them. *)
From Coq Require Import Permutation.
From Splinecert Require Export Scales Floats.

Section Algorithms.
Context {F : Format}.
Notation T := (number F).
Local Open Scope any_scope.

(* Which product of a b + c d is fused with the sum. *)
Inductive Fusing := unfused | first_fused | second_fused.

Definition times (factors : T * T) : T := fst factors * snd factors.

Definition two_products (fusing : Fusing) (first second : T * T) : T :=
  match fusing with
  | unfused => times first + times second
  | first_fused => fused_multiply_add (fst first) (snd first) (times second)
  | second_fused => fused_multiply_add (fst second) (snd second) (times first)
  end.

(** The basis, and then a dot product *)

(* Ways to write a term of the recurrence, distance / (hi - lo) times b, as a product. *)
Inductive Term := by_weight | by_reciprocal | by_share | by_share_of_distances.

Definition factors (term : Term) (lo hi x distance b : T) : T * T :=
  match term with
  | by_weight => (distance // (hi - lo), b)
  | by_reciprocal => (distance * reciprocal (hi - lo), b)
  | by_share => (distance, b // (hi - lo))
  | by_share_of_distances => (distance, b // ((hi - x) + (x - lo)))  (* as in de Boor's BSPLVB *)
  end.

(* The active B-splines. *)
Fixpoint basis (term : Term) (fusing : Fusing) (t : Z -> T) (n : nat) (l : Z) (x : T) : Z -> T :=
  match n with
  | O => fun _ => 1
  | S k => let b := basis term fusing t k l x in
           let rising i := factors term t[i] t[i + n] x (x - t[i]) b[i] in
           let falling i := factors term t[i] t[i + n] x (t[i + n] - x) b[i] in
           stored (fun i => if (i =? l)%Z then times rising[i]
                            else if (i =? l - n)%Z then times falling[i + 1]
                            else two_products fusing falling[i + 1] rising[i])
  end.

(* Their r-th derivatives, for which the last r levels of the recurrence differentiate. *)
Fixpoint basis_derivative (term : Term) (fusing : Fusing) (r : nat) (t : Z -> T) (n : nat) (l : Z) (x : T) : Z -> T :=
  match r with
  | O => basis term fusing t n l x
  | S q => let b := basis_derivative term fusing q t (pred n) l x in
           let share i := slope n t[i] t[i + n] b[i] in
           stored (fun i => if (i =? l)%Z then share[i]
                            else if (i =? l - n)%Z then negate share[i + 1]
                            else share[i] - share[i + 1])
  end.

(* `adds_up product k listed total` says that total is the sum of the listed products, taken in some order and with
   or without fusing, so that no term is rounded more than k times. *)
Inductive adds_up {I : Type} (product : I -> T * T) : nat -> list I -> T -> Prop :=
  | no_term k : adds_up product k nil 0
  | one_term k i : adds_up product (S k) (i :: nil) (times (product i))
  | two_sums k some others a b :
      adds_up product k some a -> adds_up product k others b -> adds_up product (S k) (some ++ others) (a + b)
  | fused_term k some i a :
      adds_up product k some a ->
      adds_up product (S k) (some ++ i :: nil) (fused_multiply_add (fst (product i)) (snd (product i)) a)
  | reordered k listed same a : Permutation listed same -> adds_up product k listed a -> adds_up product k same a.

(* Two such orders: from the first term to the last, and the same with every product fused. *)
Definition in_turn {I} (product : I -> T * T) (listed : list I) : T :=
  match listed with
  | nil => 0
  | first :: rest => fold_left (fun total i => total + times (product i)) rest (times (product first))
  end.

Definition fused_in_turn {I} (product : I -> T * T) (listed : list I) : T :=
  fold_left (fun total i => fused_multiply_add (fst (product i)) (snd (product i)) total) listed 0.

Definition basis_terms (term : Term) (fusing : Fusing) (a : Axis) (c : Z -> T) : Z -> T * T :=
  let b := basis_derivative term fusing (order a) (knots a) (degree a) (span a) (point a) in fun i => (b[i], c[i]).

(** Differences of the coefficients, and then de Boor's algorithm *)

Inductive Step := weighted (fusing : Fusing) | corrected | corrected_fused.

Definition usual_step (step : Step) (lo hi x a b : T) : T :=
  let w := (x - lo) // (hi - lo) in
  match step with
  | weighted fusing => two_products fusing (1 - w, a) (w, b)
  | corrected => a + w * (b - a)
  | corrected_fused => fused_multiply_add w (b - a) a
  end.

Fixpoint steps (step : Step) (t : Z -> T) (n : nat) (l : Z) (c : Z -> T) (x : T) : T :=
  match n with
  | O => c[l]
  | S k => steps step t k l (stored (fun i => usual_step step t[i] t[i + n] x c[i - 1] c[i])) x
  end.

Definition by_steps (step : Step) (a : Axis) (c : Z -> T) : T :=
  steps step (knots a) (degree a - order a) (span a) (differenced subtract a c) (point a).
End Algorithms.
