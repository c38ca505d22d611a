(* The fast engine's kernels for tensor products, its derivatives and its weights, operation for operation. *)
From Splinecert Require Export Quotients Usual Engine.
Local Open Scope any_scope.

Notation Coefficients := ((nat -> Z) -> double).

(** The weights of the active coefficients along one axis *)

(* At a knot of multiplicity n or more, one B-spline is 1. *)
Definition recurrence_weights (a : Axis (T := double)) : Z -> double :=
  let '(Build_Axis t n l _ x) := a in
  let b := basis by_reciprocal unfused t n l x in
  fun i => if ((i =? l - n)%Z && negb (t[l - n + 1] <? x) || (i =? l)%Z && negb (x <? t[l + n]))%bool then 1 else b[i].

(* For a cubic on equally spaced knots. *)
Definition spaced_weights (a : Axis (T := double)) : Z -> double :=
  let '(Build_Axis t _ l _ x) := a in
  let r := reciprocal (t[l + 1] - t[l]) in
  let p := (x - t[l]) * r in let q := (t[l + 1] - x) * r in
  let half := make binary64 1 (-1) in let sixth := reciprocal (whole 6) in
  let middle := half + half * (p * q) in
  fun i => if (i =? l)%Z then p * p * (p * sixth)
           else if (i =? l - 1)%Z then sixth + p * middle
           else if (i =? l - 2)%Z then sixth + q * middle
           else q * q * (q * sixth).

(** Summing out the axes, a group of them at a time *)

(* A choice of one active index along each axis of a group. *)
Notation Choice := (list (nat * Z)).

Definition place (choice : Choice) (index : nat -> Z) : nat -> Z :=
  fold_left (fun index '(v, i) => moved index v i) choice index.

Section Groups.
Variables (axis : nat -> Axis (T := double)) (weight : nat -> Z -> double) (c : Coefficients).

(* All the choices, with the first axis slowest. *)
Fixpoint window (group : list nat) : list Choice :=
  match group with
  | nil => nil :: nil
  | v :: rest => flat_map (fun i => map (cons (v, i)) (window rest)) (active (degree (axis v)) (span (axis v)))
  end.

Definition weight_of (choice : Choice) : double :=
  match choice with nil => 1 | (v, i) :: rest => fold_left (fun w '(v, i) => w * weight v i) rest (weight v i) end.

(* `sums_out k listed index result` says that result sums out the listed axes, in any groups and with the terms of
   each group in any order, so that the products and sums round no term more than k times. *)
Inductive sums_out : nat -> list nat -> (nat -> Z) -> double -> Prop :=
  | no_axis index : sums_out 0 nil index (c index)
  | one_group j k v others rest index inner result :
      (forall choice, In choice (window (v :: others)) -> sums_out j rest (place choice index) (inner choice)) ->
      adds_up (fun choice => (weight_of choice, inner choice)) k (window (v :: others)) result ->
      sums_out (j + k + length others) ((v :: others) ++ rest) index result.

(* The first group is the outermost sum. *)
Fixpoint by_groups (add_up : (Choice -> double * double) -> list Choice -> double) (groups : list (list nat))
                   (index : nat -> Z) : double :=
  match groups with
  | nil => c index
  | group :: rest =>
      add_up (fun choice => (weight_of choice, by_groups add_up rest (place choice index))) (window group)
  end.
End Groups.

Definition in_pairs (product : Choice -> double * double) (listed : list Choice) : double :=
  in_turn product (firstn 2 listed) + in_turn product (skipn 2 listed).

(* Two ways to group the first d axes: each by itself; or the last by itself, and the others as slabs. *)
Definition singly (d : nat) : list (list nat) := map (fun v => v :: nil) (seq 0 d).
Definition in_slabs (d : nat) : list (list nat) :=
  match d with S (S k) => seq 0 (S k) :: (S k :: nil) :: nil | _ => singly d end.

(** The rows of the engine's table of paths *)

(* With a single component, the last axis is summed out last. `windows` is the rows `tensor` and `components`. *)
Inductive Row := triangles | horner_pieces | spaced (single : bool) | cubic (single : bool) | windows (single : bool).

Definition arranged (single : bool) (grouping : nat -> list (list nat)) (d : nat) : list (list nat) :=
  if single then (pred d :: nil) :: grouping (pred d) else grouping d.

(* A table of one sequence for each axis. *)
Definition on_each (weights : Axis (T := double) -> Z -> double) (axis : nat -> Axis) : nat -> Z -> double :=
  cached (fun v => weights (axis v)).

(* The value, in d variables. *)
Definition kernel (row : Row) (d : nat) (axis : nat -> Axis) (c : Coefficients) : double :=
  let corner v := span (axis v) in
  let '(Build_Axis t n l _ x) := axis O in
  match row with
  | triangles => de_boor t n l (fun i => c (moved corner 0 i)) x
  | horner_pieces => on_piece t n l (fun i => c (moved corner 0 i)) x
  | spaced single => by_groups axis (on_each spaced_weights axis) c in_pairs (arranged single singly d) corner
  | cubic single => by_groups axis (on_each recurrence_weights axis) c in_pairs (arranged single singly d) corner
  | windows single => by_groups axis (on_each recurrence_weights axis) c in_turn (arranged single in_slabs d) corner
  end.

(* A derivative is the value of a spline of lower degree. The engine finds S in the same way, with `add` for `join`. *)
Definition engine (join : double -> double -> double) (row : Row) (d : nat) (axis : nat -> Axis) (c : Coefficients) :=
  kernel row d (fun v => lowered (axis v)) (all_differenced join axis (seq 0 d) c).

(* With weights, the engine finds each derivative of A and of w by itself, on the row that suits it. *)
Definition engine_part join (row : Orders -> Row) (d : nat) (axis : nat -> Axis) (c : Coefficients) :=
  cached (fun k => if vanishes_at d axis k then 0 else engine join (row k) d (at_orders axis k) c).

Definition with_weights join (row : Orders -> Row) (d : nat) (axis : nat -> Axis) (c w : Coefficients) :=
  leibniz join (engine_part join row d axis (fun index => w index * c index)) (engine_part join row d axis w).

(* What evaluate_with_bound returns: S as the engine finds it, times K u (1 + 2^-10), and a term for underflow. *)
Definition printed_bound (K : nat) (scale absolute : double) : double :=
  scale * make binary64 (K * 1025) (-63) + absolute.
