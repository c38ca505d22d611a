(* Q2R keeps each operation, and so all that is defined from them. *)
From Coq Require Import Qreals.
From Splinecert Require Export Fractions Sums.

Lemma lowest_terms_equal a : (lowest_terms a == a)%Q.
Proof.
  destruct a as [p q]. unfold lowest_terms, Qeq. cbn [Qnum Qden].
  destruct (Z.gcd_divide_l p (Zpos q)) as [a Ha], (Z.gcd_divide_r p (Zpos q)) as [b Hb].
  pose proof (Z.gcd_nonneg p (Zpos q)). set (g := Z.gcd _ _) in *. clearbody g.
  rewrite Ha, Hb, !Z.div_mul, Z2Pos.id by nia. ring.
Qed.

Lemma keeps_whole m : Q2R (whole m) = whole m.
Proof. unfold Q2R. cbn. field. Qed.

Lemma keeps_add a b : Q2R (add a b) = add (Q2R a) (Q2R b).
Proof. cbn [add fractions reals]. rewrite <- Q2R_plus. apply Qeq_eqR, lowest_terms_equal. Qed.

Lemma keeps_subtract a b : Q2R (subtract a b) = subtract (Q2R a) (Q2R b).
Proof. cbn [subtract fractions reals]. rewrite <- Q2R_minus. apply Qeq_eqR, lowest_terms_equal. Qed.

Lemma keeps_multiply a b : Q2R (multiply a b) = multiply (Q2R a) (Q2R b).
Proof. cbn [multiply fractions reals]. rewrite <- Q2R_mult. apply Qeq_eqR, lowest_terms_equal. Qed.

Lemma keeps_reciprocal a : Q2R (reciprocal a) = reciprocal (Q2R a).
Proof.
  cbn [reciprocal fractions reals]. destruct (Qeq_dec a 0) as [Zero|]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR a 0 Zero), (Qeq_eqR (/ a) 0) by (rewrite Zero; reflexivity).
  now rewrite RMicromega.Q2R_0, Rinv_0.
Qed.

Lemma keeps_less a b : less a b = less (Q2R a) (Q2R b).
Proof.
  cbn [less fractions reals]. destruct (Qle_bool b a) eqn:Test, Rlt_dec as [|Not]; trivial.
  - apply Qle_bool_iff, Qle_Rle in Test. lra.
  - apply Rnot_lt_le, Rle_Qle, Qle_bool_iff in Not. congruence.
Qed.

Ltac embed :=
  repeat match goal with
  | |- context [Q2R (whole ?m)] => rewrite (keeps_whole m)
  | |- context [Q2R (add ?a ?b)] => rewrite (keeps_add a b)
  | |- context [Q2R (subtract ?a ?b)] => rewrite (keeps_subtract a b)
  | |- context [Q2R (multiply ?a ?b)] => rewrite (keeps_multiply a b)
  | |- context [Q2R (reciprocal ?a)] => rewrite (keeps_reciprocal a)
  end.

Notation embedded s := (fun i : Z => Q2R (s i)).

Lemma keeps_omega t n i x : Q2R (omega t n i x) = omega (embedded t) n i (Q2R x).
Proof. unfold omega. rewrite keeps_less. destruct less; now embed. Qed.

Lemma keeps_recurrence start start' t n x : (forall i, Q2R (start i) = start' i) ->
  forall i, Q2R (recurrence start t n x i) = recurrence start' (embedded t) n (Q2R x) i.
Proof.
  intros Start. induction n; intros; cbn [recurrence]; [apply Start|]. unfold stored. embed.
  now rewrite !keeps_omega, !IHn.
Qed.

Lemma keeps_B t n x i : Q2R (B t n x i) = B (embedded t) n (Q2R x) i.
Proof.
  apply keeps_recurrence. intros. rewrite !keeps_less. cbn [less reals]. repeat destruct Rlt_dec; apply keeps_whole.
Qed.

Lemma keeps_piece t n l x i : Q2R (piece t n l x i) = piece (embedded t) n l (Q2R x) i.
Proof. apply keeps_recurrence. intros. destruct Z.eqb; apply keeps_whole. Qed.

Lemma keeps_sum a b f : Q2R (sum a b f) = sum a b (embedded f).
Proof.
  unfold sum. generalize (a - 1)%Z. induction (Z.to_nat _) as [|n IH]; intros; cbn [after fold_right]; embed;
    now rewrite ?IH.
Qed.

Lemma keeps_spline t n l c x : Q2R (spline t n l c x) = spline (embedded t) n l (embedded c) (Q2R x).
Proof. unfold spline. rewrite keeps_sum. apply sum_ext. intros. embed. now rewrite keeps_piece. Qed.

Lemma keeps_derivative r t l x :
  forall n c, Q2R (derivative r t n l c x) = derivative r (embedded t) n l (embedded c) (Q2R x).
Proof.
  induction r; intros n c; [apply keeps_spline|]. destruct n; cbn [derivative]; [apply keeps_whole|].
  rewrite IHr. f_equal. extensionality i. unfold stored. now embed.
Qed.

Lemma keeps_insertion t n c m z i :
  Q2R (inserted_coefficients t n c m z i) = inserted_coefficients (embedded t) n (embedded c) m (Q2R z) i.
Proof. unfold inserted_coefficients. compare_indices; embed; now rewrite ?keeps_omega. Qed.

Lemma keeps_sum_out (axis : nat -> Axis (T := Q)) listed c : forall index,
  Q2R (sum_out axis listed c index) =
  sum_out (fun v => let a := axis v in Build_Axis (embedded (knots a)) (degree a) (span a) (order a) (Q2R (point a)))
          listed (fun index => Q2R (c index)) index.
Proof.
  induction listed as [|v rest IH]; intros; [reflexivity|]. cbn [sum_out knots degree span order point].
  rewrite keeps_derivative. f_equal. extensionality i. apply IH.
Qed.
