(* Tensor products over the reals: a value is a mean of the active coefficients, and a derivative is a value. *)
From Splinecert Require Export Differences.

Definition in_window (axis : nat -> Axis (T := R)) (index : nat -> Z) : Prop :=
  forall v, (span (axis v) - degree (axis v) <= index v <= span (axis v))%Z.

Definition on_span (a : Axis (T := R)) : Prop :=
  order a = O /\ is_span (knots a) (span a) /\ knots a (span a) <= point a <= knots a (span a + 1)%Z.

Lemma corner_in_window axis : in_window axis (fun v => span (axis v)).
Proof. intros v. lia. Qed.

Lemma moved_in_window axis index v i : in_window axis index ->
  (span (axis v) - degree (axis v) <= i <= span (axis v))%Z -> in_window axis (moved index v i).
Proof. intros Inside ? w. unfold moved. destruct (Nat.eqb_spec w v) as [->|]; trivial. Qed.

Lemma mean_le axis listed f g h p q e : (forall v, In v listed -> on_span (axis v)) ->
  (forall index, in_window axis index -> f index <= p * g index + q * h index + e) ->
  forall index, in_window axis index ->
  sum_out axis listed f index <= p * sum_out axis listed g index + q * sum_out axis listed h index + e.
Proof.
  intros Axes Each. induction listed as [|v rest IH]; intros index Inside; [now apply Each|].
  cbn [sum_out]. destruct (Axes v (in_eq _ _)) as (-> & Span & Hx). cbn [derivative]. unfold stored.
  rewrite <- (spline_linear _ _ _ _ p q), <- (spline_constant _ (degree (axis v)) _ e (point (axis v)) Span).
  rewrite <- (linear_add (spline_linear _ _ _ _)). apply spline_in_order; trivial.
  intros. apply IH; auto using moved_in_window, in_cons.
Qed.

Lemma mean_range axis listed f least most index : (forall v, In v listed -> on_span (axis v)) ->
  (forall index, in_window axis index -> least <= f index <= most) -> in_window axis index ->
  least <= sum_out axis listed f index <= most.
Proof.
  intros Axes Each. revert index. induction listed as [|v rest IH]; intros index Inside; [now apply Each|].
  cbn [sum_out]. destruct (Axes v (in_eq _ _)) as (-> & Span & Hx). apply convex_hull; trivial.
  intros. apply IH; auto using moved_in_window, in_cons.
Qed.

Lemma moved_here index v i : moved index v i v = i.
Proof. unfold moved. now rewrite Nat.eqb_refl. Qed.

Lemma moved_twice index v i j : moved (moved index v i) v j = moved index v j.
Proof. extensionality w. unfold moved. now destruct Nat.eqb. Qed.

Lemma moved_apart index v w i j : v <> w -> moved (moved index v i) w j = moved (moved index w j) v i.
Proof. intros. extensionality z. unfold moved. destruct (Nat.eqb_spec z v), (Nat.eqb_spec z w); congruence. Qed.

Lemma differenced_commutes (axis : nat -> Axis (T := R)) a v c i listed : ~ In v listed -> forall index,
  differenced subtract a (fun j => sum_out axis listed c (moved index v j)) i =
  sum_out axis listed (fun index => differenced subtract a (fun j => c (moved index v j)) (index v)) (moved index v i).
Proof.
  induction listed as [|w rest IH]; intros Apart index; cbn [sum_out]; unfold stored.
  - rewrite moved_here. f_equal. extensionality j. now rewrite moved_twice.
  - apply not_in_cons in Apart as [Other Apart]. unfold differenced at 1.
    rewrite (derivative_commutes _ _ _ _ (differences_linear subtracts _ _ _ _)). f_equal. extensionality k.
    rewrite (moved_apart _ v w), <- IH by trivial. unfold differenced. f_equal. extensionality j.
    now rewrite moved_apart.
Qed.

Lemma derivative_is_value (axis : nat -> Axis (T := R)) listed : NoDup listed ->
  (forall v, In v listed -> (order (axis v) <= degree (axis v))%nat) -> forall c index,
  sum_out axis listed c index = sum_out (fun v => lowered (axis v)) listed
    (all_differenced subtract axis listed c) index.
Proof.
  induction 1 as [|v rest Apart _ IH]; intros Orders c index; [reflexivity|].
  cbn [sum_out all_differenced lowered order knots degree span point derivative].
  rewrite derivative_by_differences by auto using in_eq. f_equal. extensionality i. unfold stored.
  rewrite <- IH by auto using in_cons. now apply (differenced_commutes axis (axis v)).
Qed.
