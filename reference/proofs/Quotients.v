(* Splines with weights, s = A / w, and their derivatives by Leibniz's rule:

     s_k = (A_k - sum over 0 < j <= k of (k choose j) w_j s_(k-j)) / w

   Here j and k are lists of orders, one for each axis. *)
From Splinecert Require Export Scales.

Notation Orders := (list nat).

(* All j <= k, the first axis slowest. So they start with `none k`. *)
Fixpoint below (k : Orders) : list Orders :=
  match k with nil => nil :: nil | r :: rest => flat_map (fun i => map (cons i) (below rest)) (seq 0 (S r)) end.

Definition none (k : Orders) : Orders := map (fun _ => O) k.

Fixpoint less_orders (k j : Orders) : Orders :=
  match k, j with r :: k, i :: j => (r - i)%nat :: less_orders k j | _, _ => nil end.

Fixpoint binomials (k j : Orders) : Z :=
  match k, j with r :: k, i :: j => choose r i * binomials k j | _, _ => 1 end%Z.

(* k, with one more along the axis v. *)
Fixpoint one_more (v : nat) (k : Orders) : Orders :=
  match k, v with nil, _ => nil | r :: rest, O => S r :: rest | r :: rest, S u => r :: one_more u rest end.

Section Quotients.
Context {T : Type} {arithmetic : Arithmetic T} {division : Division T}.
Local Open Scope any_scope.

(* s_k from the lower orders. With `add` for `join` and scales for A and w, it gives the scale of s_k. *)
Definition leibniz_step (join : T -> T -> T) (A w s : Orders -> T) (k : Orders) : T :=
  fold_left (fun rest j => join rest (whole (binomials k j) * w j * s (less_orders k j)))
            (tl (below k)) (A k) // w (none k).

(* Each pass settles one more total order. *)
Definition leibniz (join : T -> T -> T) (A w : Orders -> T) (k : Orders) : T :=
  Nat.iter (S (list_sum k)) (fun s => cached (leibniz_step join A w s)) (fun _ => 0) k.

Definition at_orders (axis : nat -> Axis (T := T)) (k : Orders) (v : nat) : Axis :=
  let a := axis v in Build_Axis (knots a) (degree a) (span a) (nth v k O) (point a).

Definition at_point (axis : nat -> Axis (T := T)) (along : nat) (x : T) (v : nat) : Axis :=
  let a := axis v in Build_Axis (knots a) (degree a) (span a) (order a) (if (v =? along)%nat then x else point a).

(* Whether some order is above its degree, which makes A_k and w_k zero. *)
Definition vanishes_at (d : nat) (axis : nat -> Axis (T := T)) (k : Orders) : bool :=
  existsb (fun v => degree (axis v) <? nth v k O)%nat (seq 0 d).

(* The derivative of orders k of the spline with the coefficients c and the weights w, and its S. *)
Definition quotient (d : nat) (axis : nat -> Axis) (c w : (nat -> Z) -> T) : Orders -> T :=
  let part c := cached (fun k => tensor d (at_orders axis k) c) in
  leibniz subtract (part (fun j => w j * c j)) (part w).

Definition quotient_S (d : nat) (axis : nat -> Axis) (c w : (nat -> Z) -> T) : Orders -> T :=
  let part c := cached (fun k => if vanishes_at d axis k then 0 else tensor_S d (at_orders axis k) c) in
  leibniz add (part (fun j => w j * c j)) (part w).
End Quotients.
