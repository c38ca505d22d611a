(* De Boor's usual steps, on numbers of size at most M. Each errs by at most 9 u M, to first order.

   The weight errs by 5 u / 2, which b - a turns into 5 u M. In a + w (b - a), the difference, the product and the sum
   could each add 2, 2 and 1, which would be more than the judge allows. But they cannot all do so at once. *)
From Splinecert Require Export Basis.

Section Format.
Context {F : Format}.
Notation u := (roundoff F).
Notation round := (rounded F).
Hypothesis Bits : u <= / 16.

Lemma rounded_within e x : (2 - range F <= e)%Z -> within (two e) x -> within (two e) (round x).
Proof.
  intros ? ?. pose proof (@format_sizes F). apply Rabs_le_inv, abs_round_le_generic; auto with typeclass_instances.
  - apply power_held. lia.
  - now apply Rabs_le.
Qed.

Lemma unit_error x : 0 <= x <= 1 -> 0 <= round x <= 1 /\ within (u / 2) (round x - x).
Proof.
  intros. pose proof (@format_sizes F). pose proof (le_bpow radix2 (- bits F) (-4) Bits). split; [split|].
  - rewrite <- (@rounded_zero F). apply rounded_order. lra.
  - apply (rounded_within 0); [lia | cbn; lra].
  - apply (binade_error (-1)); [lia | change (two (-1)) with (/ 2); lra].
Qed.

(* The numbers from 2^e to 2^(e+1) are 2 u 2^e apart. All larger ones are on that grid, and it is held below them. *)
Lemma on_grid e x : held F x -> two e <= Rabs x -> exists m, x = IZR m * (2 * u * two e).
Proof.
  intros Held Large. assert (Order : (e + 1 - bits F <= cexp radix2 (exponents F) x)%Z).
  { pose proof (mag_gt_bpow _ _ _ Large). unfold cexp, exponents, FLT_exp. lia. }
  rewrite Held, (F2R_change_exp _ _ _ _ Order). eexists. unfold F2R. cbn [Fnum Fexp]. f_equal.
  unfold Z.sub, roundoff. rewrite !bpow_plus. change (two 1) with 2. ring.
Qed.

Lemma grid_error e m y (z := IZR m * (2 * u * two e)) : (2 - range F <= e)%Z -> Rabs z < 2 * two e ->
  within (Rabs (z - y)) (round y - y).
Proof.
  intros ? Size. pose proof (@format_sizes F). apply Rabs_le_inv, (round_N_pt radix2 (exponents F) _ y).
  assert (Grid : 2 * u * two e = two (e + 1 - bits F))
    by (unfold Z.sub, roundoff; rewrite !bpow_plus; change (two 1) with 2; ring).
  unfold z in *. rewrite Grid in *. apply multiple_held; [|lia]. apply lt_IZR.
  rewrite (IZR_Zpower radix2), abs_IZR by lia.
  apply (Rmult_lt_reg_r (two (e + 1 - bits F))); [apply bpow_gt_0|].
  rewrite <- bpow_plus, Zplus_minus, bpow_plus_1.
  now rewrite Rabs_mult, (Rabs_pos_eq (two _)) in Size by apply bpow_ge_0.
Qed.

Section Step.
Variables (M w a b : R).
Hypotheses (Normal : smallest_normal F <= M) (Hw : 0 <= w <= 1) (Ha : within M a) (Hb : within M b).

Lemma between : within M (a + w * (b - a)).
Proof. clear - Hw Ha Hb. nra. Qed.

Lemma weighted_error first second : within (u * M) (first - round (1 - w) * a) -> within (u * M) (second - w * b) ->
  within ((4 * u + 4 * u * u) * M) (round (first + second) - (a + w * (b - a))).
Proof.
  intros. pose proof between. destruct (unit_error (1 - w)) as [_ Error]; [lra|]. pose proof (within_product Error Ha).
  assert (0 <= u * M /\ 0 <= u * (u * M)) by (pose proof (@roundoff_range F); split; repeat apply Rmult_le_pos; lra).
  pose proof (@normal_error F (M + 3 * u * M) (first + second)). lra.
Qed.

Lemma fused_error : within ((4 * u + 4 * u * u) * M) (round (w * round (b - a) + a) - (a + w * (b - a))).
Proof.
  pose proof between. pose proof (@normal_error F (2 * M) (b - a) ltac:(lra) ltac:(lra)) as Error.
  pose proof (@within_product 1 _ w _ ltac:(lra) Error).
  assert (0 <= u * M /\ 0 <= u * (u * M)) by (pose proof (@roundoff_range F); split; repeat apply Rmult_le_pos; lra).
  pose proof (@normal_error F (M + 2 * u * M) (w * round (b - a) + a)). lra.
Qed.

(* Let P be the power of two below M. The product errs by more than u P only if it is beyond 2 P. Then a or b is
   beyond P, and on the grid. If a is, the sum is exact. If b is, the sum is off the grid by the error of b - a. *)
Lemma corrected_error : held F a -> held F b ->
  within ((4 * u + 4 * u * u) * M) (round (a + round (w * round (b - a))) - (a + w * (b - a))).
Proof.
  intros Held_a Held_b. pose proof between as Between. pose proof (@roundoff_range F) as [Hu _].
  pose proof (@normal_range F) as [? _].
  assert (exists e, (2 - range F <= e)%Z /\ two e <= M < 2 * two e) as (e & He & Binade).
  { exists (mag radix2 M - 1)%Z. pose proof (mag_gt_bpow radix2 M (2 - range F)) as Least.
    pose proof (bpow_mag_le radix2 M ltac:(lra)). pose proof (bpow_mag_gt radix2 M). rewrite Rabs_pos_eq in * by lra.
    specialize (Least Normal). rewrite <- (bpow_plus_1 radix2), Z.sub_add. split; [lia | lra]. }
  assert (Twice : two (e + 1) = 2 * two e /\ two (e + 1 + 1) = 4 * two e) by (rewrite !bpow_plus_1; cbn; lra).
  pose proof (rounded_within (e + 1 + 1) (b - a) ltac:(lia) ltac:(lra)) as Size.
  pose proof (@within_product 1 _ w _ ltac:(lra) Size).
  pose proof (@binade_error F (e + 1) (b - a) ltac:(lia) ltac:(lra)) as Difference.
  pose proof (@binade_error F (e + 1) (w * round (b - a)) ltac:(lia) ltac:(lra)) as Product.
  rewrite (proj1 Twice) in Difference, Product.
  assert (Held_d : held F (round (b - a))) by (apply generic_format_round; auto with typeclass_instances).
  assert (Held_p : held F (round (w * round (b - a)))) by (apply generic_format_round; auto with typeclass_instances).
  set (d := round (b - a)) in *. set (p := round (w * d)) in *. set (P := two e) in *.
  pose proof (@within_product 1 _ w _ ltac:(lra) (within_abs (d - (b - a)))) as Passed. apply Rabs_le in Difference.
  assert (0 < u * P <= u * M /\ u * P <= P / 16 /\ 0 <= u * (u * M)) by (clear - Hu Bits Binade; repeat split; nra).
  pose proof (@normal_error F (M + 4 * u * M) (a + p) ltac:(lra) ltac:(lra)) as Sum.
  destruct (Rle_lt_dec (4 * P) (3 * M)) as [High|Low]; [apply (Rmult_le_compat_l u) in High; lra|].
  destruct (Rle_lt_dec (Rabs (w * d)) (2 * P)) as [Small%Rabs_le_inv|Large].
  { pose proof (@binade_error F e _ He Small) as Less. fold p P in Less. lra. }
  assert (2 * P < Rabs d) by (rewrite Rabs_mult, (Rabs_pos_eq w) in Large by lra; pose proof (Rabs_pos d); nra).
  destruct (on_grid e d Held_d) as [md Hd]; [fold P; lra|].
  destruct (on_grid e p Held_p) as [mp Hp]; [fold P; revert Large; unfold Rabs; repeat destruct Rcase_abs; lra|].
  assert (Near : forall m error, IZR m * (2 * u * P) - (a + p) = error -> within (2 * u * P) error ->
                 within (Rabs error) (round (a + p) - (a + p))).
  { intros m error <- ?. apply (grid_error e m); trivial. fold P. apply Rabs_def1; lra. }
  fold P in Hd, Hp. destruct (Rle_lt_dec P (Rabs a)) as [[ma Grid]%(on_grid e a Held_a)|?%Rabs_def2].
  { specialize (Near (ma + mp)%Z 0). rewrite plus_IZR, Rabs_R0 in Near. fold P in Grid. lra. }
  destruct (Rle_lt_dec P (Rabs b)) as [[mb Grid]%(on_grid e b Held_b)|?%Rabs_def2].
  2: { pose proof (rounded_within (e + 1) (b - a) ltac:(lia) ltac:(lra)) as Less%Rabs_le. fold d in Less. lra. }
  fold P in Grid. revert Passed Difference. unfold Rabs. destruct Rcase_abs; intros.
  - specialize (Near (mb - md + mp - 1)%Z (- (2 * u * P + (d - (b - a))))).
    rewrite minus_IZR, plus_IZR, minus_IZR, Rabs_Ropp, Rabs_pos_eq in Near by lra. lra.
  - specialize (Near (mb - md + mp + 1)%Z (2 * u * P - (d - (b - a)))).
    rewrite !plus_IZR, minus_IZR, Rabs_pos_eq in Near by lra. lra.
Qed.
End Step.

Lemma weight_error (lo hi x : number F) (w := divide (subtract x lo) (subtract hi lo)) :
  finite lo -> finite hi -> real lo <= real x <= real hi -> real lo < real hi ->
  (real hi - real lo) * smallest_normal F <= 1 -> finite w ->
  0 <= real w <= 1 /\ within (5 / 2 * u + u * u) (real w - (real x - real lo) / (real hi - real lo)).
Proof.
  intros Flo Fhi Hx Gap Fits Fw. destruct (divides_gap hi lo Fhi Flo Gap Fits) as (_ & Nonzero & Divisor).
  destruct (divide_value _ _ Nonzero Fw) as [Fd Value]. fold w in Value. rewrite Value.
  destruct (about_product (stands_distance x lo (proj1 Hx) Fd) Divisor) as (_ & _ & Error).
  destruct (distance_factors hi lo) as (Fg & _); trivial; [lra|].
  assert (Order : 0 <= real (subtract x lo) <= real (subtract hi lo)).
  { rewrite (proj2 (subtract_value _ _ Fd)), (proj2 (subtract_value _ _ Fg)), <- (@rounded_zero F).
    split; apply rounded_order; lra. }
  pose proof (weight_range 0 _ _ Order ltac:(lra)) as [Range Last]%unit_error. rewrite !Rminus_0_r in *. split; trivial.
  pose proof (weight_range _ _ _ Hx Gap) as [_ One]. pose proof (@roundoff_range F).
  apply (Rmult_le_compat_l (2 * u + u * u)) in One; [unfold grown in Error; lra | nra].
Qed.

Lemma stands_step step k (lo hi x a b : number F) y z M :
  finite lo -> finite hi -> real lo <= real x <= real hi -> real lo < real hi ->
  (real hi - real lo) * smallest_normal F <= 1 -> smallest_normal F <= M -> stands k a y M 0 -> stands k b z M 0 ->
  stands (9 + k) (usual_step step lo hi x a b) (Engine.step (real lo) (real hi) (real x) y z) M 0.
Proof.
  intros Flo Fhi Hx Gap Fits Normal Na Nb Finite. pose proof (weight_error lo hi x Flo Fhi Hx Gap Fits) as Weight.
  unfold usual_step in *. set (w := divide _ _) in *. set (N := grown F k * (M + 0)).
  assert (Normal' : smallest_normal F <= N).
  { pose proof (@grown_order F _ _ (le_n k)). pose proof (@normal_range F). unfold N. nra. }
  set (result := match step with corrected => _ | _ => _ end) in *.
  assert (Main : (finite w /\ finite a /\ finite b) /\ (0 <= real w <= 1 -> within N (real a) -> within N (real b) ->
            within ((4 * u + 4 * u * u) * N) (real result - (real a + real w * (real b - real a))))).
  { unfold result in *. clear result. clearbody w N. clear - Finite Normal' Bits.
    destruct step as [[]| |]; cbn [two_products fst snd] in *; unfold times in *; cbn [fst snd] in *;
      repeat match goal with
      | H : _ /\ _ |- _ => destruct H
      | H : finite (add _ _) |- _ => apply add_value in H as [? ->]
      | H : finite (multiply _ _) |- _ => apply multiply_value in H as [? ->]
      | H : finite (subtract _ _) |- _ => apply subtract_value in H as [? ->]
      | H : finite (fused_multiply_add _ _ _) |- _ => apply fused_value in H as [? ->]
      end; (split; [auto|]); intros Hw Ha Hb; rewrite ?(proj2 one_exact);
      [.. | apply corrected_error; auto using real_held | now apply fused_error].
    3: rewrite (Rplus_comm (real w * _)).
    all: destruct (unit_error (1 - real w)) as [Hv _]; [lra|]; pose proof (@roundoff_range F).
    all: apply weighted_error; trivial; try (apply normal_error; trivial); nra. }
  destruct Main as [(Fw & Fa & Fb) Main], (Weight Fw) as [Hw Error]. specialize (Na Fa). specialize (Nb Fb).
  pose proof (about_size Na) as Sa. pose proof (about_size Nb) as Sb. specialize (Main Hw Sa Sb).
  pose proof (@within_product _ (2 * N) _ (real b - real a) Error ltac:(unfold N; lra)).
  destruct Na as (Sy & _ & Ea), Nb as (Sz & _ & Eb). pose proof (step_range _ _ _ _ _ _ _ Hx Gap Ea Eb) as Passed.
  split; [now apply step_range|]. split; [lra|]. rewrite step_eq in *.
  replace ((real hi - real x) / _) with (1 - (real x - real lo) / (real hi - real lo)) in * by (field; lra).
  assert (Nine : 1 + 9 * u + 6 * u * u <= grown F 9).
  { pose proof (@roundoff_range F) as [Hu _]. pose proof (@grown_least F 4) as Four.
    pose proof (@grown_least F 5) as Five.
    rewrite (grown_add 4 5 : grown F 9 = _). cbn [INR] in *. clear - Hu Four Five. nra. }
  apply (Rmult_le_compat_r N) in Nine; [|pose proof (@normal_range F); lra]. rewrite grown_add. unfold N in *. lra.
Qed.
End Format.
