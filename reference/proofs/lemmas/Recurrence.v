(* What follows from the recurrence at once: supports, signs, and the sum by parts that gives the triangle. *)
From Splinecert Require Export Sums Engine.

Lemma span_gap t l i j : is_span t l -> (i <= l < j)%Z -> t i <= t l /\ t l < t[l + 1] /\ t[l + 1] <= t j.
Proof. intros [Order ?] ?. repeat split; trivial; apply Order; lia. Qed.

Lemma omega_eq (t : Z -> R) (n : nat) i x : t i < t[i + n] -> omega t n i x = (x - t i) / (t[i + n] - t i).
Proof. intros. unfold omega. in_reals. now destruct Rlt_dec. Qed.

Lemma weight_range lo hi x : lo <= x <= hi -> lo < hi -> 0 <= (x - lo) / (hi - lo) <= 1.
Proof.
  intros. assert (0 < / (hi - lo)) by (apply Rinv_0_lt_compat; lra).
  assert ((hi - lo) * / (hi - lo) = 1) by (field; lra). unfold Rdiv. nra.
Qed.

Lemma omega_range (t : Z -> R) (n : nat) i x : t i <= x <= t[i + n] -> 0 <= omega t n i x <= 1.
Proof. intros. unfold omega. in_reals. destruct Rlt_dec; [now apply weight_range | lra]. Qed.

Lemma recurrence_next (start t : Z -> R) n x i :
  recurrence start t (S n) x i =
  omega t (S n) i x * recurrence start t n x i + (1 - omega t (S n) (i + 1) x) * recurrence start t n x (i + 1)%Z.
Proof. reflexivity. Qed.

Lemma B_support t (n : nat) x : nondecreasing t -> forall i, x < t i \/ t[i + n + 1] <= x -> B t n x i = 0.
Proof.
  intros Order. unfold B. induction n; intros i H.
  - cbn [recurrence]. in_reals. rewrite Z.add_0_r in H. repeat destruct Rlt_dec; lra.
  - assert (t i <= t[i + 1] /\ t[i + n + 1] <= t[i + S n + 1] /\ t[i + 1 + n + 1] <= t[i + S n + 1])
      by (repeat split; apply Order; lia).
    rewrite recurrence_next, !IHn by lra. ring.
Qed.

Lemma B_nonnegative t (n : nat) x : nondecreasing t -> forall i, 0 <= B t n x i.
Proof.
  intros Order. induction n; intros i.
  - cbn. repeat destruct Rlt_dec; lra.
  - assert (Share : forall j, B t n x j = 0 \/ 0 <= omega t (S n) j x <= 1).
    { intros j. assert (t[j + n + 1] = t[j + S n]) by (f_equal; lia).
      destruct (Rlt_dec x (t j)), (Rlt_dec x t[j + S n]);
        (left; apply B_support; trivial; lra) || (right; apply omega_range; lra). }
    unfold B in *. rewrite recurrence_next. apply Rplus_le_le_0_compat.
    + destruct (Share i) as [->|]; [lra | apply Rmult_le_pos; [lra | apply IHn]].
    + destruct (Share (i + 1)%Z) as [->|]; [lra | apply Rmult_le_pos; [lra | apply IHn]].
Qed.

Lemma B_is_piece t n l x : nondecreasing t -> t l <= x < t[l + 1] -> B t n x = piece t n l x.
Proof.
  intros Order Hx. unfold B, piece. f_equal. extensionality i. in_reals.
  destruct (Z.lt_total i l) as [|[->|]]; compare_indices.
  - assert (t[i + 1] <= t l) by (apply Order; lia). repeat destruct Rlt_dec; lra.
  - repeat destruct Rlt_dec; lra.
  - assert (t[l + 1] <= t i) by (apply Order; lia). repeat destruct Rlt_dec; lra.
Qed.

Lemma piece_support (t : Z -> R) (n : nat) l x : forall i, (i < l - n \/ l < i)%Z -> piece t n l x i = 0.
Proof.
  unfold piece. induction n; intros i H.
  - cbn [recurrence]. now compare_indices.
  - rewrite recurrence_next, !IHn by lia. ring.
Qed.

Lemma spline_eq (t : Z -> R) (n : nat) l c x : spline t n l c x = sum (l - n) l (fun i => c i * piece t n l x i).
Proof. reflexivity. Qed.

Lemma sum_is_spline t (n : nat) l c x a b : nondecreasing t -> t l <= x < t[l + 1] -> (a <= l - n)%Z -> (l <= b)%Z ->
  sum a b (fun i => c i * B t n x i) = spline t n l c x.
Proof.
  intros. rewrite (B_is_piece t n l), spline_eq by trivial.
  rewrite (sum_split a l b), (sum_split a (l - n - 1) l), Z.sub_add by lia.
  rewrite (sum_zero a), (sum_zero (l + 1)) by (intros; rewrite piece_support by lia; ring). ring.
Qed.

Lemma spline_ext (t : Z -> R) (n : nat) l c d x :
  (forall i, (l - n <= i <= l)%Z -> c i = d i) -> spline t n l c x = spline t n l d x.
Proof. intros H. apply sum_ext. intros. now rewrite H. Qed.

Lemma spline_linear t n l x : is_linear (fun c => spline t n l c x).
Proof. intros p q f g. rewrite !spline_eq. apply (linear_ext (sum_linear _ _)). intros. ring. Qed.

Lemma spline_constant_degree (t : Z -> R) l c x : spline t 0 l c x = c l.
Proof. rewrite spline_eq, Z.sub_0_r, sum_one. cbn. rewrite Z.eqb_refl. ring. Qed.

Lemma by_parts (t : Z -> R) n l c x :
  spline t (S n) l c x = spline t n l (fun i => omega t (S n) i x * c i + (1 - omega t (S n) i x) * c[i - 1]) x.
Proof.
  rewrite !spline_eq.
  set (own := fun i => omega t (S n) i x * c i * piece t n l x i).
  set (lower := fun i => (1 - omega t (S n) i x) * c[i - 1] * piece t n l x i).
  rewrite (linear_ext (sum_linear _ _) 1 1 own (fun i => lower[i + 1])).
  2: { intros. unfold own, lower, piece. rewrite recurrence_next, Z.add_simpl_r. ring. }
  rewrite (linear_ext (sum_linear (l - n) l) 1 1 own lower (fun i => _ * _)) by (intros; unfold own, lower; ring).
  rewrite <- sum_shift, (sum_first _ l own), (sum_last _ (l + 1)), Z.add_simpl_r by lia.
  replace (l - S n + 1)%Z with (l - n)%Z by lia.
  unfold own at 1, lower at 2. rewrite !piece_support by lia. ring.
Qed.

Lemma step_eq lo hi x a b : step lo hi x a b = (hi - x) / (hi - lo) * a + (x - lo) / (hi - lo) * b.
Proof. reflexivity. Qed.

(* One level of the triangle. *)
Definition level (t : Z -> R) (n : nat) (x : R) (c : Z -> R) (i : Z) : R := step t[i] t[i + n] x c[i - 1] c[i].

Lemma spline_level t n l c x : is_span t l -> spline t (S n) l c x = spline t n l (level t (S n) x c) x.
Proof.
  intros Span. rewrite by_parts. apply spline_ext. intros i Hi.
  destruct (span_gap t l i (i + S n) Span); [lia|]. unfold level. rewrite step_eq, omega_eq by lra. field. lra.
Qed.

Lemma triangle_is_spline t n l x : is_span t l -> forall c, triangle t n l c x = spline t n l c x.
Proof.
  intros Span. induction n; intros c; [now rewrite spline_constant_degree|].
  rewrite spline_level by trivial. apply IHn.
Qed.

Lemma step_range lo hi x a b least most :
  lo <= x <= hi -> lo < hi -> least <= a <= most -> least <= b <= most -> least <= step lo hi x a b <= most.
Proof.
  intros Hx Gap ? ?. pose proof (weight_range lo hi x Hx Gap). rewrite step_eq.
  replace ((hi - x) / (hi - lo)) with (1 - (x - lo) / (hi - lo)) by (field; lra). nra.
Qed.

Lemma convex_hull t (n : nat) l x least most : is_span t l -> t l <= x <= t[l + 1] ->
  forall c, (forall i, (l - n <= i <= l)%Z -> least <= c i <= most) -> least <= spline t n l c x <= most.
Proof.
  intros Span Hx. induction n; intros c H.
  - rewrite spline_constant_degree. apply H. lia.
  - rewrite spline_level by trivial. apply IHn. intros i Hi.
    destruct (span_gap t l i (i + S n) Span); [lia|]. apply step_range; try lra; apply H; lia.
Qed.
