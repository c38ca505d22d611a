(* Differences of coefficients and their transpose, over the reals; and sums over lists. *)
From Splinecert Require Export Theory Scales.

Definition total {I} (listed : list I) (f : I -> R) : R := fold_right (fun i rest => f i + rest) 0 listed.

Section Total.
Context {I : Type}.
Implicit Types (listed : list I) (f g : I -> R).

Lemma total_app listed others f : total (listed ++ others) f = total listed f + total others f.
Proof. unfold total. induction listed; cbn; lra. Qed.

Lemma total_permuted listed same f : Permutation listed same -> total listed f = total same f.
Proof. unfold total. induction 1; cbn; lra. Qed.

Lemma total_le listed f g : (forall i, In i listed -> f i <= g i) -> total listed f <= total listed g.
Proof. induction listed; cbn; intros; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma total_ext listed f g : (forall i, In i listed -> f i = g i) -> total listed f = total listed g.
Proof. intros H. apply Rle_antisym; apply total_le; intros i ->%H; lra. Qed.

Lemma total_affine listed f p q : total listed (fun i => f i * p + q) = total listed f * p + INR (length listed) * q.
Proof. unfold total. induction listed; cbn [length fold_right]; rewrite ?S_INR, ?IHlisted; cbn; ring. Qed.

Lemma total_scale listed f p : total listed (fun i => f i * p) = total listed f * p.
Proof. unfold total. induction listed; cbn; rewrite ?IHlisted; ring. Qed.
End Total.

Lemma total_map {I J} (g : I -> J) listed f : total (map g listed) f = total listed (fun i => f (g i)).
Proof. unfold total. induction listed; cbn; congruence. Qed.

Lemma total_flat {I J} (g : I -> list J) listed f : total (flat_map g listed) f = total listed (fun i => total (g i) f).
Proof. induction listed; cbn [flat_map]; [|rewrite total_app, IHlisted]; reflexivity. Qed.

Lemma total_active (n : nat) l f : total (active n l) f = sum (l - n) l f.
Proof.
  unfold sum, active, total. replace (Z.to_nat _) with (S n) by lia. generalize (l - n - 1)%Z.
  induction (S n) as [|k IH]; intros; cbn; now rewrite ?IH.
Qed.

Lemma active_length n l : length (active n l) = S n.
Proof. apply after_length. Qed.

Lemma in_active (n : nat) l i : In i (active n l) <-> (l - n <= i <= l)%Z.
Proof.
  assert (Run : forall (k : nat) a, In i (after (fun i => i) a k) <-> (a < i <= a + k)%Z).
  { induction k; intros; cbn [after In]; rewrite ?IHk; lia. }
  unfold active. rewrite Run. lia.
Qed.

Lemma sum_affine (n : nat) l f p q : sum (l - n) l (fun i => f i * p + q) = sum (l - n) l f * p + (INR n + 1) * q.
Proof. now rewrite <- !total_active, total_affine, active_length, S_INR. Qed.

Lemma sum_nonnegative a b f : (forall i, (a <= i <= b)%Z -> 0 <= f i) -> 0 <= sum a b f.
Proof. intros. rewrite <- (sum_zero a b (fun _ => 0)) by trivial. now apply sum_le. Qed.

Lemma term_le_sum a b f j : (forall i, (a <= i <= b)%Z -> 0 <= f i) -> (a <= j <= b)%Z -> f j <= sum a b f.
Proof.
  intros Sign ?. rewrite (sum_split a j b), (sum_last a j) by lia.
  assert (0 <= sum a (j - 1) f /\ 0 <= sum (j + 1) b f) by (split; apply sum_nonnegative; intros; apply Sign; lia). lra.
Qed.

Lemma size_eq (x : R) : size x = Rabs x.
Proof. unfold size, Rabs. in_reals. destruct Rlt_dec, Rcase_abs; lra. Qed.

Lemma largest_bounds (a : Axis (T := R)) c :
  0 <= largest a c /\ forall i, (span a - degree a <= i <= span a)%Z -> c i <= largest a c.
Proof.
  unfold largest. setoid_rewrite <- in_active.
  induction (active _ _) as [|j rest [Sign IH]]; cbn [fold_right In]; in_reals.
  - split; [lra | easy].
  - destruct Rlt_dec; (split; [lra|]); intros i [->|?%IH]; lra.
Qed.

(* What a difference is multiplied by. *)
Definition rate (t : Z -> R) (n : nat) (i : Z) : R := IZR n / (t[i + n] - t i).

Lemma slope_eq (t : Z -> R) (n : nat) i v : slope n (t i) t[i + n] v = rate t n i * v.
Proof. unfold slope, rate, divide, real_division, Rdiv. in_reals. ring. Qed.

Lemma rate_positive t l (n : nat) i : is_span t l -> (l - n <= i <= l)%Z -> 0 < rate t (S n) i.
Proof.
  intros Span ?. destruct (span_gap t l i (i + S n) Span); [lia|]. apply Rdiv_lt_0_compat; [apply IZR_lt; lia | lra].
Qed.

(* `join` adds or subtracts. *)
Definition signed (sign : R) (join : R -> R -> R) : Prop := forall a b, join a b = a + sign * b.

Lemma adds : signed 1 add.
Proof. intros a b. cbn. ring. Qed.

Lemma subtracts : signed (-1) subtract.
Proof. intros a b. cbn. ring. Qed.

Lemma differences_next {sign join} : signed sign join -> forall r t n c,
  differences join (S r) t (S n) c = differences join r t n (fun i => rate t (S n) i * (c i + sign * c[i - 1])).
Proof. intros Join *. cbn [differences pred]. f_equal. extensionality i. unfold stored. now rewrite slope_eq, Join. Qed.

Lemma differences_linear {sign join} : signed sign join ->
  forall t i r n, is_linear (fun c => differences join r t n c i).
Proof.
  intros Join t i. induction r; intros n p q f g; [reflexivity|]. cbn [differences]. apply (linear_ext (IHr _)).
  intros. unfold stored. rewrite !slope_eq, !Join. ring.
Qed.

Lemma derivative_by_differences (t : Z -> R) l x r : forall n c, (r <= n)%nat ->
  derivative r t n l c x = spline t (n - r) l (differences subtract r t n c) x.
Proof.
  induction r; intros n c ?; [now rewrite Nat.sub_0_r|]. destruct n; [lia|]. apply IHr. lia.
Qed.

Lemma sums_in_order t l : is_span t l -> forall (r n : nat) c d, (r <= n)%nat ->
  (forall i, (l - n <= i <= l)%Z -> 0 <= c i <= d i) ->
  forall i, (l - n + r <= i <= l)%Z -> 0 <= differences add r t n c i <= differences add r t n d i.
Proof.
  intros Span. induction r; intros n c d ? Order i ?; [apply Order; lia|]. destruct n; [lia|].
  rewrite !(differences_next adds). apply IHr; try lia. intros j Hj. pose proof (rate_positive t l n j Span Hj).
  pose proof (Order j ltac:(lia)). pose proof (Order (j - 1)%Z ltac:(lia)). nra.
Qed.

Lemma spline_in_order t (n : nat) l x c d : is_span t l -> t l <= x <= t[l + 1] ->
  (forall i, (l - n <= i <= l)%Z -> c i <= d i) -> spline t n l c x <= spline t n l d x.
Proof. intros. apply sum_le. intros. apply Rmult_le_compat_r; auto using piece_nonnegative. Qed.

Lemma piece_range t (n : nat) l x i : is_span t l -> t l <= x <= t[l + 1] -> (l - n <= i <= l)%Z ->
  0 <= piece t n l x i <= 1.
Proof.
  intros Span ? ?. rewrite <- (pieces_sum_to_one t n l x Span).
  split; [|apply term_le_sum]; auto using piece_nonnegative.
Qed.

(* From n + 1 active numbers to n + 2: each s[i] goes to its own place and to the one below. *)
Definition spread (n : nat) (l : Z) (own below s : Z -> R) (i : Z) : R :=
  if (i =? l)%Z then own i * s i else if (i =? l - S n)%Z then below[i + 1] * s[i + 1]
  else below[i + 1] * s[i + 1] + own i * s i.

Lemma spread_by_parts (n : nat) l own below s c :
  sum (l - S n) l (fun i => c i * spread n l own below s i) =
    sum (l - n) l (fun i => (own i * c i + below i * c[i - 1]) * s i).
Proof.
  set (first := fun i => if (i =? l - S n)%Z then 0 else own i * c i * s i).
  set (second := fun i => if (i =? l + 1)%Z then 0 else below i * c[i - 1] * s i).
  rewrite (sum_ext _ _ _ (fun i => first i + second[i + 1])), (sum_ext (l - n) _ _ (fun i => first i + second i)).
  2,3: intros; unfold first, second, spread; rewrite ?Z.add_simpl_r; compare_indices; ring.
  rewrite !(linear_add (sum_linear _ _)), <- sum_shift, (sum_first _ l first), (sum_last _ (l + 1)), Z.add_simpl_r
    by lia.
  replace (l - S n + 1)%Z with (l - n)%Z by lia. unfold first at 1, second at 2. rewrite !Z.eqb_refl. ring.
Qed.

Lemma piece_next t (n : nat) l x i (gap := fun j => t[j + S n] - t j) : is_span t l -> (l - S n <= i <= l)%Z ->
  piece t (S n) l x i = spread n l (fun j => (x - t j) / gap j) (fun j => (t[j + S n] - x) / gap j) (piece t n l x) i.
Proof.
  intros Span ?. unfold piece at 1. rewrite recurrence_next. fold (piece t n l x).
  assert (Weight : forall j, (l - n <= j <= l)%Z ->
    omega t (S n) j x = (x - t j) / gap j /\ 1 - omega t (S n) j x = (t[j + S n] - x) / gap j).
  { intros j ?. destruct (span_gap t l j (j + S n) Span); [lia|]. rewrite omega_eq by lra. unfold gap.
    split; field; lra. }
  unfold spread. compare_indices.
  - rewrite (piece_support t n l x (i + 1)), (proj1 (Weight i ltac:(lia))) by lia. ring.
  - rewrite (piece_support t n l x i), (proj2 (Weight (i + 1)%Z ltac:(lia))) by lia. ring.
  - rewrite (proj1 (Weight i ltac:(lia))), (proj2 (Weight (i + 1)%Z ltac:(lia))). ring.
Qed.

(* The transpose of `differences`. *)
Fixpoint spread_rates (sign : R) (t : Z -> R) (l : Z) (s : Z -> R) (r n : nat) : Z -> R :=
  match r with
  | O => s
  | S q => spread (pred n) l (rate t n) (fun i => sign * rate t n i) (spread_rates sign t l s q (pred n))
  end.

Lemma rates_by_parts {sign join} : signed sign join -> forall t l s (r n : nat) c, (r <= n)%nat ->
  sum (l - n) l (fun i => c i * spread_rates sign t l s r n i) =
  sum (l - (n - r)%nat) l (fun i => differences join r t n c i * s i).
Proof.
  intros Join t l s. induction r; intros n c ?; [now rewrite Nat.sub_0_r|]. destruct n; [lia|].
  rewrite (differences_next Join). cbn [spread_rates pred Nat.sub]. rewrite spread_by_parts, <- IHr by lia.
  apply sum_ext. intros. ring.
Qed.

(* The coefficients of S are at most M. *)
Lemma scale_bounds (a : Axis (T := R)) c (most := largest a (fun i => size (c i))) i :
  is_span (knots a) (span a) -> (order a <= degree a)%nat -> (span a - (degree a - order a)%nat <= i <= span a)%Z ->
  0 <= differenced add a (fun i => size (c i)) i <= most * differenced add a (fun _ => 1) i /\
  most * differenced add a (fun _ => 1) i <= curve_M a c.
Proof.
  intros Span ? ?. destruct (largest_bounds a (fun i => size (c i))) as [Sign Most]. split.
  - unfold differenced. rewrite Rmult_comm, <- (linear_scale (differences_linear adds _ _ _ _)).
    apply (sums_in_order _ _ Span); try lia. intros j ?%Most. rewrite Rmult_1_l. split; trivial. rewrite size_eq.
    apply Rabs_pos.
  - apply Rmult_le_compat_l; trivial. now apply largest_bounds.
Qed.
