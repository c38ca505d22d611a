(* How errors pass through operations, in any format. Nothing here rules out overflow: each claim is about a
   result that is finite. *)
From Splinecert Require Export Operations.

(* The factor of k roundings. *)
Definition grown (F : Format) (k : nat) : R := (1 + roundoff F) ^ k.

(* r stands for x, whose size is at most X. Roundings have multiplied that size by at most g, and underflows have
   added at most E to it. *)
Definition about (g r x X E : R) : Prop := within X x /\ 0 <= E /\ within (g * (X + E) - X) (r - x).

Definition stands {F} (k : nat) (a : number F) (x X E : R) : Prop := finite a -> about (grown F k) (real a) x X E.

(* 1 / d stands for 1 / x, which is positive. *)
Definition divides {F} (k : nat) (d : number F) (x : R) : Prop :=
  0 < x /\ real d <> 0 /\ about (grown F k) (/ real d) (/ x) (/ x) 0.

Lemma about_weaken {g r x X E} (H : about g r x X E) h y Y D :
  1 <= g <= h -> x = y -> X <= Y -> E <= D -> about h r y Y D.
Proof.
  destruct H as (? & ? & ?). intros ? <- ? ?. unfold about.
  assert ((g - 1) * (X + E) <= (h - 1) * (Y + D)) by (apply Rmult_le_compat; lra). lra.
Qed.

Lemma about_product {g h r s x y X Y E D} : about g r x X E -> about h s y Y D ->
  about (g * h) (r * s) (x * y) (X * Y) (X * D + E * Y + E * D).
Proof.
  intros (Sx & ? & Ex) (Sy & ? & Ey). pose proof (within_product Sx Sy). pose proof (within_product Ex Ey).
  pose proof (within_product Sx Ey). pose proof (within_product Ex Sy).
  assert (0 <= X * D /\ 0 <= E * Y /\ 0 <= E * D) by (repeat split; apply Rmult_le_pos; lra). unfold about. lra.
Qed.

Lemma about_sum {g r s x y X Y E D} : about g r x X E -> about g s y Y D -> about g (r + s) (x + y) (X + Y) (E + D).
Proof. unfold about. lra. Qed.

Lemma about_opposite {g r x X E} : about g r x X E -> about g (- r) (- x) X E.
Proof. unfold about. lra. Qed.

Lemma about_size {g r x X E} : about g r x X E -> within (g * (X + E)) r.
Proof. unfold about. lra. Qed.

Lemma about_error {g r x X E} : about g r x X E -> Rabs (r - x) <= (g - 1) * X + g * E.
Proof. unfold about. intros. apply Rabs_le. lra. Qed.

Section Format.
Context {F : Format}.
Implicit Types a b c d : number F.
Notation u := (roundoff F).
Notation eta := (underflow F).

Lemma grown_order j k : (j <= k)%nat -> 1 <= grown F j <= grown F k.
Proof. pose proof (@roundoff_range F). split; [apply pow_R1_Rle | apply Rle_pow]; trivial; lra. Qed.

Lemma grown_least k : 1 + INR k * u <= grown F k.
Proof. apply poly, roundoff_range. Qed.

Lemma grown_add j k : grown F (j + k) = grown F j * grown F k.
Proof. apply pow_add. Qed.

(* The terms of higher order are worth at most `spare` roundings. *)
Lemma grown_most k spare : INR k * u <= 1 -> INR k * INR k * u <= spare -> grown F k <= 1 + (INR k + spare) * u.
Proof.
  intros Few Second. pose proof (@roundoff_range F). pose proof (growth u k ltac:(lra) Few).
  apply (Rmult_le_compat_r u) in Second; unfold grown; lra.
Qed.

Lemma stands_weaken {j a x X E} (H : stands j a x X E) k y Y D :
  (j <= k)%nat -> x = y -> X <= Y -> E <= D -> stands k a y Y D.
Proof. intros ? ? ? ? Finite. apply (about_weaken (H Finite)); auto using grown_order. Qed.

Lemma stands_later {j a x X E} (H : stands j a x X E) k : (j <= k)%nat -> stands k a x X E.
Proof. intros. apply (stands_weaken H); trivial; lra. Qed.

Lemma stands_exact a x X : real a = x -> within X x -> stands 0 a x X 0.
Proof. intros <- ? _. unfold about, grown. lra. Qed.

Lemma stands_self a : stands 0 a (real a) (Rabs (real a)) 0.
Proof. now apply stands_exact, within_abs. Qed.

Lemma about_rounded {k r x X E} (H : about (grown F k) r x X E) extra : 0 <= extra ->
  (within (grown F k * (X + E)) r -> within (u * (grown F k * (X + E)) + extra) (rounded F r - r)) ->
  about (grown F (S k)) (rounded F r) x X (E + extra).
Proof.
  intros ? Error. specialize (Error (about_size H)). pose proof (grown_order _ _ (le_n (S k))) as [Grown _].
  apply (Rmult_le_compat_r extra) in Grown; trivial. change (grown F (S k)) with ((1 + u) * grown F k) in *.
  unfold about in *. lra.
Qed.

Lemma about_any {k r x X E} : about (grown F k) r x X E -> about (grown F (S k)) (rounded F r) x X (E + eta).
Proof. intros H. apply (about_rounded H); [apply Rlt_le, underflow_range | apply any_error]. Qed.

Lemma about_normal {k r x X} : about (grown F k) r x X 0 -> smallest_normal F <= X ->
  about (grown F (S k)) (rounded F r) x X 0.
Proof.
  intros H ?. rewrite <- (Rplus_0_r 0). apply (about_rounded H); [lra|]. intros Size%(@normal_error F); [lra|].
  pose proof (grown_order _ _ (le_n k)). pose proof (@normal_range F). nra.
Qed.

Lemma about_addition {k r s x X E} : held F r -> held F s -> about (grown F k) (r + s) x X E ->
  about (grown F (S k)) (rounded F (r + s)) x X E.
Proof.
  intros ? ? About. rewrite <- (Rplus_0_r E). apply (about_rounded About); [lra|].
  rewrite Rplus_0_r. now apply addition_error.
Qed.

Lemma stands_add {k a b x y X Y E D} : stands k a x X E -> stands k b y Y D ->
  stands (S k) (add a b) (x + y) (X + Y) (E + D).
Proof. intros Ha Hb [[Fa Fb] ->]%add_value. apply about_addition, about_sum; auto using real_held. Qed.

Lemma stands_subtract {k a b x y X Y E D} : stands k a x X E -> stands k b y Y D ->
  stands (S k) (subtract a b) (x - y) (X + Y) (E + D).
Proof.
  intros Ha Hb [[Fa Fb] ->]%subtract_value.
  apply about_addition, about_sum, about_opposite; auto using real_held, generic_format_opp.
Qed.

Lemma stands_negate {k a x X E} : stands k a x X E -> stands k (negate a) (- x) X E.
Proof.
  unfold stands, finite, negate, real. rewrite BinarySingleNaN.is_finite_Bopp, BinarySingleNaN.B2R_Bopp.
  auto using about_opposite.
Qed.

Lemma stands_multiply {j k a b x y X Y E D} : stands j a x X E -> stands k b y Y D ->
  stands (S (j + k)) (multiply a b) (x * y) (X * Y) (X * D + E * Y + E * D + eta).
Proof. intros Ha Hb [[Fa Fb] ->]%multiply_value. apply about_any. rewrite grown_add. auto using about_product. Qed.

Lemma stands_divide {j k a d x y X E} : stands j a x X E -> divides k d y ->
  stands (S (j + k)) (divide a d) (x / y) (X / y) (E / y + eta).
Proof.
  intros Ha (_ & Nonzero & Hd) [Fa ->]%(divide_value _ _ Nonzero). apply about_any. rewrite grown_add.
  replace (E / y) with (X * 0 + E * / y + E * 0) by (unfold Rdiv; ring). apply about_product; auto.
Qed.

Lemma stands_reciprocal {k d y} : divides k d y -> y * smallest_normal F <= 1 ->
  stands (S k) (reciprocal d) (/ y) (/ y) 0.
Proof.
  change (reciprocal d) with (divide (whole 1) d). intros (? & Nonzero & Hd) ? [_ ->]%(divide_value _ _ Nonzero).
  rewrite (proj2 one_exact). unfold Rdiv. rewrite Rmult_1_l. apply about_normal; trivial.
  apply (Rmult_le_reg_l y); trivial. rewrite Rinv_r; lra.
Qed.

Lemma stands_distance a b : real b <= real a -> stands 1 (subtract a b) (real a - real b) (real a - real b) 0.
Proof.
  intros ? [_ ->]%subtract_value. apply about_addition; auto using real_held, generic_format_opp.
  unfold about, grown. lra.
Qed.

Lemma largest_gap x : x * smallest_normal F <= 1 -> 2 * x <= two (range F - 1).
Proof.
  intros. pose proof (@normal_range F). apply (Rmult_le_reg_r (smallest_normal F)); [lra|].
  unfold smallest_normal at 2. rewrite <- bpow_plus. replace (_ + _)%Z with 1%Z by lia. change (two 1) with 2. lra.
Qed.

Lemma divides_by k d x : 0 < x -> 0 < real d -> within ((grown F k - 1) * real d) (x - real d) -> divides k d x.
Proof.
  intros Hx Hd Error. pose proof (Rinv_0_lt_compat _ Hx). pose proof (Rinv_0_lt_compat _ Hd).
  assert (Scale : within (/ x * / real d) (/ x * / real d)) by nra. pose proof (within_product Error Scale) as Product.
  replace ((x - real d) * _) with (/ real d - / x) in Product by (field; lra).
  replace (_ * real d * _) with ((grown F k - 1) * / x) in Product by (field; lra). unfold divides, about. lra.
Qed.

(* A difference that is not negative, beside its rounded form. *)
Lemma distance_factors a b (x := real a - real b) (r := real (subtract a b)) :
  finite a -> finite b -> 0 <= x -> x * smallest_normal F <= 1 ->
  finite (subtract a b) /\ within (u * x) (r - x) /\ within (u * r) (x - r).
Proof.
  intros Fa Fb ? ?%largest_gap.
  assert (Finite : finite (subtract a b)) by (apply subtract_finite; trivial; fold x; lra).
  split; trivial. destruct (subtract_value a b Finite) as [_ Value]. pose proof (@roundoff_range F).
  destruct (sum_factors _ _ (real_held a) (generic_format_opp _ _ _ (real_held b))) as (e & f & ? & ? & Up & Down).
  fold (real a - real b) in Up, Down. rewrite <- Value in Up, Down. fold x r in Up, Down.
  assert (0 <= r) by (rewrite Up; apply Rmult_le_pos; lra). clearbody x r. split; [clear Down | clear Up]; nra.
Qed.

Lemma divides_gap a b : finite a -> finite b -> real b < real a -> (real a - real b) * smallest_normal F <= 1 ->
  divides 1 (subtract a b) (real a - real b).
Proof.
  intros Fa Fb ? Fits. destruct (distance_factors a b) as (_ & ? & ?); trivial; [lra|]. pose proof (@roundoff_range F).
  apply divides_by; unfold grown; nra.
Qed.

(* The gap, taken as the sum of the distances to its ends. *)
Lemma divides_distances (hi x lo : number F) : finite hi -> finite x -> finite lo -> real lo <= real x <= real hi ->
  real lo < real hi ->
  (real hi - real lo) * smallest_normal F <= 1 -> divides 2 (add (subtract hi x) (subtract x lo)) (real hi - real lo).
Proof.
  intros Fhi Fx Flo ? ? Fits. pose proof (@roundoff_range F) as Hu. pose proof (@normal_range F).
  destruct (distance_factors hi x) as (Fa & Ua & Da), (distance_factors x lo) as (Fb & Ub & Db); trivial; try nra.
  set (a := subtract hi x) in *. set (b := subtract x lo) in *. apply largest_gap in Fits.
  assert (Up : within (u * (real hi - real lo)) (real a + real b - (real hi - real lo))) by lra.
  assert (Sum : 0 < real a + real b <= 2 * (real hi - real lo)) by (clear - Up Hu H0; nra).
  destruct (add_value a b) as [_ Value]; [apply add_finite; trivial; lra|].
  destruct (sum_factors _ _ (real_held a) (real_held b)) as (e & f & ? & Hf & Rounded & Down). rewrite <- Value in *.
  assert (Positive : 0 < real (add a b)) by (rewrite Rounded; apply Rmult_lt_0_compat; lra).
  assert (Last : within (u * real (add a b)) (real a + real b - real (add a b))) by (clear - Down Hf Positive; nra).
  pose proof (Rmult_le_compat_l u _ _ ltac:(lra) (proj2 Last)). apply divides_by; unfold grown; lra.
Qed.

Lemma stands_whole (k : nat) : INR k * u < 1 -> stands 0 (whole k : number F) (IZR k) (IZR k) 0.
Proof.
  intros Few. pose proof (pos_INR k). rewrite INR_IZR_INZ in *. apply stands_exact; [|lra]. apply whole_exact.
  pose proof (@format_sizes F). rewrite Z.abs_eq by lia. apply lt_IZR. rewrite (IZR_Zpower radix2) by lia.
  apply (Rmult_lt_reg_r u); [apply roundoff_range|]. unfold roundoff at 2. now rewrite <- bpow_plus, Z.add_opp_diag_r.
Qed.
End Format.
