(* The usual algorithms against the judge's tolerance. *)
From Splinecert Require Export Steps.

Section Curve.
Context {F : Format}.
Notation u := (roundoff F).
Notation eta := (underflow F).
Variables (a : Axis (T := number F)) (c : Z -> number F).
Hypotheses (Placed : well_placed a) (Bits : enough_bits a).
Let t := knots a.
Let l := span a.
Let x := point a.
Let t' := reals_of t.
Let N := INR (degree a).

Lemma bits_facts : 0 <= N /\ 0 < u /\ 0 <= N * u /\ 0 <= N * N * u /\ 16 * (N * N * u + 2 * (N * u) + u) <= 1.
Proof.
  pose proof (pos_INR (degree a)) as Sign. pose proof (@roundoff_range F). unfold enough_bits in Bits.
  fold N in Bits, Sign.
  repeat split; try lra; repeat apply Rmult_le_pos; lra.
Qed.

Lemma few_degrees : INR (degree a) * u < 1.
Proof. pose proof bits_facts. fold N. lra. Qed.

Lemma allowance_eq : IZR (C_judge (degree a)) = 9 * N + 9.
Proof. unfold C_judge, N. rewrite plus_IZR, mult_IZR, plus_IZR, <- INR_IZR_INZ. ring. Qed.

Lemma scales_in_order : 0 <= judges_S a c <= judges_M a c.
Proof.
  destruct (placed a Placed) as (Span & _ & _ & Hx & Order). apply (convex_hull _ _ _ _ _ _ Span Hx). intros i Hi.
  pose proof (scale_bounds (real_axis a) (reals_of c) i Span Order Hi) as Bounds. cbv zeta in Bounds. unfold judges_M.
  lra.
Qed.

Lemma stands_basis_derivative term fusing m (r : nat) : forall n : nat, (r <= n <= degree a)%nat ->
  m = 3 * N * (N + 3) -> forall i, (l - n <= i <= l)%Z ->
  let b := piece t' (n - r) l (real x) in let G := spread_rates 1 t' l (fun _ => 1) r n i in
  1 <= width a ^ S r * G /\
  stands (6 * n) (basis_derivative term fusing r t n l x i) (spread_rates (-1) t' l b r n i)
    (spread_rates 1 t' l b r n i)
         ((m + 2 * INR r) * eta * width a ^ S r * G).
Proof.
  pose proof bits_facts as Facts. assert (Wide : 1 <= width a) by apply Rmax_l.
  induction r; intros n Hn Hm i Hi; cbv zeta.
  - rewrite Nat.sub_0_r. cbn [spread_rates basis_derivative pow INR]. split; [lra|].
    assert (Unit : 0 <= eta * width a <= u).
    { assert (Fits : width a * smallest_normal F <= 1) by (clear - Placed; destruct a; apply Placed).
      pose proof (@underflow_range F). apply (Rmult_le_compat_l u) in Fits; [|lra].
      split; [nra | unfold underflow; lra]. }
    assert (Less : 3 * INR n * (INR n + 3) * (eta * width a) <= m * (eta * width a)).
    { apply Rmult_le_compat_r; [lra|]. pose proof (pos_INR n). pose proof (le_INR _ _ (proj2 Hn) : _ <= N). nra. }
    assert (m * (eta * width a) <= m * u) by (apply Rmult_le_compat_l; [nra | lra]).
    eapply stands_weaken; [apply (stands_basis a Placed term fusing (width a) n) | ..]; trivial; try apply Rle_refl;
      subst m; lia || lra || (intros; lra).
  - destruct n; [lia|]. rewrite S_INR. cbn [spread_rates basis_derivative pred Init.Nat.pred Nat.sub].
    unfold stored, spread.
    assert (Sign : 0 <= m + 2 * INR r) by (pose proof (pos_INR r); nra).
    assert (Share := fun j Hj => let Near := IHr n ltac:(lia) Hm j Hj in
                     stands_slope_against a Placed n j (proj2 Near) (proj2 Hn) few_degrees Hj Sign (proj1 Near)).
    cbv zeta in Share. fold t t' in Share. change (width a ^ S (S r)) with (width a * width a ^ S r). clear IHr.
    compare_indices.
    + destruct (Share i) as [? Own]; [lia|]. split; [lra|]. apply (stands_weaken Own); lia || lra.
    + destruct (Share (i + 1)%Z) as [? Above]; [lia|]. split; [lra|].
      apply (stands_weaken (stands_negate Above)); lia || lra.
    + destruct (Share i) as [? Own], (Share (i + 1)%Z) as [? Above]; try lia. split; [lra|].
      apply (stands_weaken (stands_subtract Own Above)); lia || lra.
Qed.

Lemma basis_is_componentwise term fusing result : basis_in_range a c ->
  adds_up (basis_terms term fusing a c) (degree a + 2) (active (degree a) (span a)) result -> finite result ->
  error a c result <= tolerance a c (judges_S a c).
Proof.
  intros Range Sum Finite. destruct (placed a Placed) as (Span & _ & _ & Hx & Order). pose proof bits_facts as Facts.
  set (n := degree a) in *. set (r := order a) in *. set (b := piece t' (n - r) l (real x)).
  set (P := width a ^ S r). set (m := 3 * N * (N + 3) + 2 * INR r).
  set (sizes := fun i => size (reals_of c i)).
  apply (stands_total _ (6 * n) (fun i => reals_of c i * spread_rates (-1) t' l b r n i)
    (fun i => sizes i * spread_rates 1 t' l b r n i)
           (fun i => sizes i * spread_rates 1 t' l (fun _ => 1) r n i * (m * eta * P))) in Sum.
  2: { intros i Hi%in_active. destruct (stands_basis_derivative term fusing _ r n ltac:(lia) eq_refl i Hi) as [_ Near].
       apply (pair_of Near (stands_self (c i))); unfold sizes, reals_of, m, P, b; rewrite ?size_eq; lia || lra. }
  apply Sum, about_error in Finite. clear Sum. fold l in Finite.
  rewrite !total_active, sum_affine, (rates_by_parts subtracts), !(rates_by_parts adds) in Finite by trivial.
  unfold error, tolerance, curve. cbn [real_axis order knots degree span point].
  rewrite derivative_by_differences, allowance_eq by trivial.
  apply (Rle_trans _ _ _ Finite). change (sum _ l (fun i => _ * b i)) with (judges_S a c). clear Finite.
  pose proof scales_in_order as Scales. unfold basis_in_range in Range. rewrite Nat.add_1_r in Range.
  fold r P N in Range.
  unfold judges_floor in *. pose proof (Rmax_l 1 (judges_M a c)). pose proof (Rmax_r 1 (judges_M a c)).
  set (M := Rmax 1 _) in *. set (A := sum _ _ _). change (INR n) with N.
  assert (HA : 0 <= A <= (N + 1) * M).
  { assert (Each : forall i, (l - (n - r)%nat <= i <= l)%Z -> 0 <= differences add r t' n sizes i * 1 <= 0 * 0 + M).
    { intros i Hi. pose proof (scale_bounds (real_axis a) (reals_of c) i Span Order Hi) as Bounds. cbv zeta in Bounds.
      change (differences add r t' n sizes i) with (differenced add (real_axis a) sizes i). unfold judges_M, sizes in *.
      lra. }
    split; [apply sum_nonnegative, Each|]. eapply Rle_trans; [apply sum_le, Each|].
    rewrite (sum_affine _ _ (fun _ => 0)).
    pose proof (le_INR (n - r) n ltac:(lia) : _ <= N). nra. }
  assert (Grown : 1 <= grown F (n + 2 + 6 * n) <= 1 + (7 * N + 2 + 4) * u).
  { assert (Count : INR (n + 2 + 6 * n) = 7 * N + 2) by (rewrite !plus_INR, mult_INR; change (INR n) with N; cbn; ring).
    split; [apply (grown_order _ _ (le_n _))|]. rewrite <- Count. apply grown_most; rewrite Count; lra. }
  set (g := grown F _) in *. assert (HP : 1 <= P) by apply pow_R1_Rle, Rmax_l.
  pose proof (pos_INR r). pose proof (le_INR _ _ Order : INR r <= N). pose proof (@underflow_range F) as [Tiny _].
  assert (Hm : 0 <= m <= 3 * N * (N + 3) + 2 * N) by (unfold m; nra). clearbody g A M m P.
  assert (Underflows : g * (A * (m * P) + (N + 1)) <= 8 * (N + 2) ^ 3 * (M * P)).
  { assert (1 * 1 <= M * P) by (apply Rmult_le_compat; lra).
    assert (0 <= A * (m * P) <= (N + 1) * M * (m * P))
      by (split; [|apply Rmult_le_compat_r]; repeat apply Rmult_le_pos; lra).
    assert ((N + 1) * 1 <= (N + 1) * (M * P)) by (apply Rmult_le_compat_l; lra).
    assert ((N + 1) * (m + 1) * (M * P) <= (N + 2) * (4 * (N + 2) ^ 2) * (M * P)).
    { apply Rmult_le_compat_r, Rmult_le_compat; try lra; clear - Hm Facts; nra. }
    apply (Rle_trans _ (2 * (A * (m * P) + (N + 1)))); [apply Rmult_le_compat_r|]; lra. }
  apply (Rmult_le_compat_l eta) in Underflows; [|lra]. apply (Rmult_le_compat_l u) in Range; [|lra].
  replace (u * (_ / u + judges_S a c)) with (smallest_normal F * M + u * judges_S a c) in Range by (field; lra).
  assert ((g - 1) * judges_S a c <= (9 * N + 8) * u * judges_S a c) by (apply Rmult_le_compat_r; lra).
  change (INR (degree a)) with N in Range. unfold underflow in *. lra.
Qed.

Lemma stands_differences (r : nat) : forall (n k : nat) m P d y Y G, (r <= n <= degree a)%nat -> 0 <= m ->
  (forall i, (l - n <= i <= l)%Z -> 1 <= P * G i /\ stands k (d i) (y i) (Y i) (m * eta * P * G i)) ->
  forall i, (l - n + r <= i <= l)%Z ->
  stands (4 * r + k) (differences subtract r t n d i) (differences subtract r t' n y i) (differences add r t' n Y i)
         ((m + 2 * INR r) * eta * (width a ^ r * P) * differences add r t' n G i).
Proof.
  induction r; intros n k m P d y Y G Hn Hm Start i Hi.
  { apply (stands_weaken (proj2 (Start i ltac:(lia)))); cbn; trivial; lra. }
  destruct n; [lia|]. rewrite !(differences_next adds), (differences_next subtracts), S_INR.
  eapply stands_weaken; [apply (IHr n (4 + k)%nat (m + 2) (width a * P)) | lia | reflexivity | apply Rle_refl |];
    try lia; try lra.
  2: { apply Req_le, f_equal2; [cbn [pow]; ring | reflexivity]. }
  intros j Hj. destruct (Start j) as [? Own], (Start (j - 1)%Z) as [? Below]; try lia.
  apply (stands_slope_against a Placed (k := S k)); trivial; [| lia | apply few_degrees | lra].
  apply (stands_weaken (stands_subtract Own Below)); trivial; lra.
Qed.

Lemma stands_steps step M : smallest_normal F <= M -> forall (n k : nat) d y, (n <= degree a)%nat ->
  (forall i, (l - n <= i <= l)%Z -> stands k (d i) (y i) M 0) ->
  stands (9 * n + k) (steps step t n l d x) (triangle t' n l y (real x)) M 0.
Proof.
  intros Normal. induction n; intros k d y Hn Start; [apply Start; lia|].
  replace (9 * S n + k)%nat with (9 * n + (9 + k))%nat by lia. apply IHn; [lia|]. intros i Hi.
  destruct (placed_gap a Placed n i Hn Hi) as (? & [Gap _] & ?), (placed a Placed) as (_ & Knots & _).
  pose proof bits_facts.
  apply stands_step; trivial; try (apply Start; lia); [lra | apply Rminus_gt, Gap].
Qed.

Lemma steps_are_normwise step : differences_in_range a c -> finite (by_steps step a c) ->
  error a c (by_steps step a c) <= tolerance a c (judges_M a c).
Proof.
  intros Range Finite. destruct (placed a Placed) as (Span & _ & _ & Hx & Order). pose proof bits_facts as Facts.
  pose proof scales_in_order. pose proof (@normal_range F). unfold differences_in_range in Range.
  set (n := degree a) in *. set (r := order a) in *. set (M := judges_M a c) in *.
  assert (Start : forall i, (l - (n - r)%nat <= i <= l)%Z ->
    stands (6 * r) (differences subtract r t n c i) (differences subtract r t' n (reals_of c) i)
      (M + smallest_normal F) 0).
  { intros i Hi Fi.
    apply (stands_differences r n 0 0 1 c (reals_of c) (fun i => size (reals_of c i)) (fun _ => 1)) in Fi; try lia;
      try lra.
    2: { intros j _. split; [lra|]. rewrite size_eq.
         apply (stands_weaken (stands_self (c j))); trivial; unfold reals_of; lra. }
    pose proof (scale_bounds (real_axis a) (reals_of c) i Span Order Hi) as Bounds. cbv zeta in Bounds.
    change (curve_M _ _) with M in Bounds.
    change (largest _ _) with (largest (real_axis a) (fun i => size (real c[i]))) in Bounds.
    change (differenced add (real_axis a)) with (differences add r t' n) in Bounds.
    pose proof (sums_in_order t' l Span r n (fun _ => 1) (fun _ => 1) Order ltac:(intros;
      lra) i ltac:(lia)) as [Sign _].
    set (G := differences add r t' n (fun _ => 1) i) in *. set (E := _ * G) in Fi.
    assert (Slack : E <= 2 * INR r * u * M).
    { unfold E. destruct Range as [->|Range]; [cbn; lra|]. apply (Rmult_le_compat_r G) in Range; trivial.
      pose proof (Rle_trans _ _ _ Range (proj2 Bounds)) as Less. pose proof (pos_INR r).
      apply (Rmult_le_compat_l (2 * INR r * u)) in Less; [unfold underflow; lra | apply Rmult_le_pos; lra]. }
    pose proof (@grown_least F (2 * r)) as More. rewrite mult_INR in More. cbn [INR] in More.
    apply (Rmult_le_compat_r M) in More; [|lra].
    assert (Fi' := about_weaken Fi _ _ M _ (grown_order _ _ (le_n _)) eq_refl ltac:(lra) (Rle_refl _)).
    apply (fun H => about_weaken (X := M) (E := 0) H _ _ _ _ (grown_order _ _ (le_n _)) eq_refl); try lra.
    replace (6 * r)%nat with (4 * r + 0 + 2 * r)%nat by lia. rewrite grown_add.
    pose proof (@grown_order F _ _ (le_n (4 * r + 0))) as [? _].
    pose proof (Rmult_le_compat_l (grown F (4 * r + 0)) (M + E) (grown F (2 * r) * M)). unfold about in *. lra. }
  apply (stands_steps step (M + smallest_normal F) ltac:(lra) (n - r) _ _ _ ltac:(lia)) in Start.
  pose proof (about_error (stands_later Start (9 * n) ltac:(lia) Finite)) as Error.
  rewrite triangle_is_spline in Error by trivial.
  unfold error, tolerance, curve. cbn [real_axis order knots degree span point].
  rewrite derivative_by_differences, allowance_eq by trivial.
  apply (Rle_trans _ _ _ Error). assert (Grown : grown F (9 * n) <= 1 + (9 * N + 9) * u).
  { assert (Count : INR (9 * n) = 9 * N) by (rewrite mult_INR; change (INR n) with N; cbn; ring).
    rewrite <- Count. apply grown_most; rewrite Count; lra. }
  assert ((grown F (9 * n) - 1) * M <= (9 * N + 9) * u * M) by (apply Rmult_le_compat_r; lra).
  assert ((grown F (9 * n) - 1) * smallest_normal F <= Rmax 1 M * smallest_normal F)
    by (pose proof (Rmax_l 1 M); apply Rmult_le_compat_r; lra).
  unfold judges_floor. fold M. lra.
Qed.
End Curve.
