(* The lemmas in the form in which Statements.v gives them. *)
From Splinecert Require Import Embedding HornerBound.

Lemma local_support t (n : nat) x i : nondecreasing t -> x < t[i] \/ t[i + n + 1] <= x -> B t n x i = 0.
Proof. auto using B_support. Qed.

Lemma non_negativity t n x i : nondecreasing t -> 0 <= B t n x i.
Proof. auto using B_nonnegative. Qed.

Lemma partition_of_unity t (n : nat) l x : nondecreasing t -> t[l] <= x < t[l + 1] -> sum (l - n) l (B t n x) = 1.
Proof. intros. rewrite (B_is_piece t n l) by trivial. apply pieces_sum_to_one. split; [trivial | lra]. Qed.

Lemma pieces t (n : nat) l c x a b : nondecreasing t -> t[l] <= x < t[l + 1] -> (a <= l - n /\ l <= b)%Z ->
  sum a b (fun i => c[i] * B t n x i) = spline t n l c x.
Proof. intros. now apply sum_is_spline. Qed.

Lemma local_independence t (n : nat) l c a b : is_span t l -> a < b ->
  (forall x, a < x < b -> spline t n l c x = 0) -> forall i, (l - n <= i <= l)%Z -> c[i] = 0.
Proof. intros Span Wide. now apply independent. Qed.

Lemma de_boor_is_the_sum t n l c x : is_span t l -> t[l] <= x <= t[l + 1] ->
  triangle t n l c x = spline t n l c x /\ de_boor t n l c x = spline t n l c x.
Proof. auto using triangle_is_spline, de_boor_is_spline. Qed.

Lemma derivative_formula t n l c x r : is_span t l ->
  derivable_pt_lim (derivative r t n l c) x (derivative (r + 1) t n l c x).
Proof. intros. rewrite Nat.add_1_r. now apply true_derivative. Qed.

Lemma knot_insertion t (n : nat) c m z l x a b : nondecreasing t -> t[m] <= z <= t[m + 1] ->
  t[l] <= x < t[l + 1] -> (a <= l - n /\ l <= b)%Z ->
  nondecreasing (inserted_knots t m z) /\
  sum a (b + 1) (fun i => inserted_coefficients t n c m z i * B (inserted_knots t m z) n x i) =
  sum a b (fun i => c[i] * B t n x i).
Proof. intros. split; [now apply inserted_order | now apply (inserted_sum t n c m z l)]. Qed.

Lemma axes_in_any_order (axis : nat -> Axis (T := R)) c listed reordered index :
  Permutation listed reordered -> sum_out axis listed c index = sum_out axis reordered c index.
Proof. auto using any_order. Qed.

Lemma triangle_is_componentwise input : within_range 1000 input -> (n_ input <= 1000000)%Z ->
  (K_triangle (n_ input) <= C_judge (n_ input))%Z /\ accurate (C_judge (n_ input)) floor_judge input (by_triangle input).
Proof.
  intros. assert (K_triangle (n_ input) <= C_judge (n_ input))%Z by (unfold K_triangle, C_judge; lia).
  eauto using accurate_weaken, triangle_accurate.
Qed.

Lemma horner_is_componentwise input : within_range 900 input -> (1 <= n_ input <= 25)%nat ->
  (K_horner (n_ input) <= C_judge (n_ input))%Z /\ accurate (C_judge (n_ input)) floor_judge input (by_horner input).
Proof.
  intros. assert (K_horner (n_ input) <= C_judge (n_ input))%Z by (unfold K_horner, C_judge; lia).
  eauto using accurate_weaken, horner_accurate.
Qed.

Lemma fractions_give_the_same (s d : Z -> Q) n l y i r :
  let t i := Q2R s[i] in let c i := Q2R d[i] in let x := Q2R y in
  Q2R (B s n y i) = B t n x i /\ Q2R (piece s n l y i) = piece t n l x i /\
  Q2R (derivative r s n l d y) = derivative r t n l c x /\
  Q2R (inserted_coefficients s n d l y i) = inserted_coefficients t n c l x i.
Proof. repeat split; [apply keeps_B | apply keeps_piece | apply keeps_derivative | apply keeps_insertion]. Qed.
